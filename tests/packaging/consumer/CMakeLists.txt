# Another project that uses the plugin: installed, or fetched from the git URL in SIGMARAY_URL.
cmake_minimum_required(VERSION 3.25)
project(consumer C CXX)

if(SIGMARAY_URL)
  include(FetchContent)
  FetchContent_Declare(sigmaray GIT_REPOSITORY ${SIGMARAY_URL} GIT_TAG main)
  FetchContent_MakeAvailable(sigmaray)
else()
  find_package(sigmaray 0.1 REQUIRED)
endif()

add_executable(host ${HOST_SOURCE})
target_link_libraries(host PRIVATE sigmaray::sigmaray m)
