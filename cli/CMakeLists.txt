find_package(CLI11 REQUIRED)

# All but main.cpp make a library, which the tests link too.
sigmaray_library(cli GLUE EXCLUDE "^main.cpp"
                 PUBLIC sigmaray_acquisition sigmaray_budget sigmaray_exchange
                 sigmaray_report sigmaray_service PRIVATE CLI11::CLI11)

# It is built last, so two units keep two cores busy.
set_target_properties(sigmaray_cli PROPERTIES UNITY_BUILD_BATCH_SIZE 20)

add_executable(sigmaray main.cpp)
target_link_libraries(sigmaray PRIVATE sigmaray_cli)
sigmaray_warnings(sigmaray)
if(TARGET sigmaray_aravis_module)
  add_dependencies(sigmaray sigmaray_aravis_module)
endif()
