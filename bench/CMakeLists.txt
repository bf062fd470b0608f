find_package(benchmark REQUIRED)
find_package(hwy 1.0 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sigmaray_bench ${sources})
target_link_libraries(sigmaray_bench PRIVATE sigmaray_acquisition sigmaray_budget hwy::hwy
                                             benchmark::benchmark)
target_compile_definitions(sigmaray_bench PRIVATE SIGMARAY_PROGRAM="$<TARGET_FILE:sigmaray>"
                                                  SIGMARAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(sigmaray_bench sigmaray)
sigmaray_warnings(sigmaray_bench)

add_executable(sigmaray_live_bench live/main.cpp)
target_link_libraries(sigmaray_live_bench PRIVATE sigmaray_service)
sigmaray_warnings(sigmaray_live_bench)
