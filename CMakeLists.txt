cmake_minimum_required(VERSION 3.25)
project(sigmaray VERSION 0.1.0 LANGUAGES C CXX)

option(SIGMARAY_PROGRAM "Build the command and the service, besides the plugin" ${PROJECT_IS_TOP_LEVEL})
option(SIGMARAY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SIGMARAY_BENCH "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SIGMARAY_WERROR "Treat compiler warnings as errors" OFF)
option(SIGMARAY_FUZZ "Build the fuzzer; needs Clang" OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/targets.cmake)

# In dependency order: a folder uses only those before it.
set(folders core acquisition edge features geometry uncertainty knowledgebase calib inspection
            calib_fit report budget exchange plugin service cli)
if(NOT SIGMARAY_PROGRAM)
  list(REMOVE_ITEM folders acquisition calib_fit budget exchange service cli)
endif()
foreach(folder ${folders})
  add_subdirectory(${folder})
endforeach()

if(NOT SIGMARAY_PROGRAM)
  return()
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
endif()

if(SIGMARAY_TESTS OR SIGMARAY_FUZZ)
  add_subdirectory(fuzz)
endif()

if(SIGMARAY_TESTS)
  add_subdirectory(derive)
  enable_testing()
  add_subdirectory(tests)
endif()

if(SIGMARAY_BENCH)
  add_subdirectory(bench)
endif()
