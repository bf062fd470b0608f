# Settings that all of the project's targets share.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

find_program(SIGMARAY_CCACHE ccache)
if(SIGMARAY_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${SIGMARAY_CCACHE})
endif()

function(sigmaray_warnings target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                             $<$<BOOL:${SIGMARAY_WERROR}>:-Werror>)
  endif()
endfunction()

# Makes the static library sigmaray_<name> from every source file in the current folder.
function(sigmaray_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(sigmaray_${name} STATIC ${sources})
  target_include_directories(sigmaray_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(sigmaray_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  sigmaray_warnings(sigmaray_${name})
endfunction()
