find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sigmaray_bench ${sources})
target_link_libraries(sigmaray_bench PRIVATE sigmaray_acquisition sigmaray_inspection
                                             benchmark::benchmark)
target_compile_definitions(sigmaray_bench PRIVATE SIGMARAY_PROGRAM="$<TARGET_FILE:sigmaray>")
add_dependencies(sigmaray_bench sigmaray)
sigmaray_warnings(sigmaray_bench)

add_executable(sigmaray_live_bench live/main.cpp)
target_link_libraries(sigmaray_live_bench PRIVATE sigmaray_service)
sigmaray_warnings(sigmaray_live_bench)

target_link_libraries(sigmaray_bench PRIVATE sigmaray_budget)
set_source_files_properties(budget_bench.cpp PROPERTIES
                            COMPILE_DEFINITIONS SIGMARAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
