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

# Most of a file's compile time goes to its headers, so each target is compiled as one unit. The
# names in a target's unnamed namespaces must therefore differ.
option(SIGMARAY_UNITY "Compile each target's files as one unit" ON)
set(CMAKE_UNITY_BUILD ${SIGMARAY_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Another project that builds Sigmaray can do nothing about its warnings, so it sees none.
function(sigmaray_warnings target)
  if(NOT PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE $<IF:$<BOOL:${MSVC}>,/w,-w>)
  elseif(NOT MSVC)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                             $<$<BOOL:${SIGMARAY_WERROR}>:-Werror>)
    # GCC takes the source files that a unit includes for headers.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  endif()
endfunction()

# Makes the static library sigmaray_<name> from the files that match SOURCES, by default all in and
# below the current folder, less those whose path matches the regular expression EXCLUDE. GLUE is for
# code that passes work on: it is optimised lightly, which compiles in two thirds of the time.
function(sigmaray_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "GLUE" "EXCLUDE" "SOURCES;PUBLIC;PRIVATE")
  if(NOT arg_SOURCES)
    set(arg_SOURCES *.cpp)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${arg_SOURCES})
  if(arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${arg_EXCLUDE}")
  endif()
  add_library(sigmaray_${name} STATIC ${sources})
  target_include_directories(sigmaray_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(sigmaray_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  if(arg_GLUE AND NOT MSVC)
    target_compile_options(sigmaray_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
  sigmaray_warnings(sigmaray_${name})
endfunction()
