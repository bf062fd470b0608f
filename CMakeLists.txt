cmake_minimum_required(VERSION 3.25)
project(sigmaray VERSION 0.1.0 LANGUAGES C CXX)

option(SIGMARAY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SIGMARAY_BENCH "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SIGMARAY_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/targets.cmake)

# In dependency order: a folder uses only those before it.
foreach(folder core acquisition edge features geometry uncertainty knowledgebase calib inspection
               report budget exchange plugin service cli)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(SIGMARAY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(SIGMARAY_BENCH)
  add_subdirectory(bench)
endif()
