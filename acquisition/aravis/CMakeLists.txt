# All but module.cpp make a library, which the tests link too.
sigmaray_library(aravis EXCLUDE "^module.cpp"
                 PUBLIC sigmaray_core PkgConfig::ARAVIS)

add_library(sigmaray_aravis_module MODULE module.cpp)
set_target_properties(sigmaray_aravis_module PROPERTIES OUTPUT_NAME sigmaray_aravis)
target_link_libraries(sigmaray_aravis_module PRIVATE sigmaray_aravis)
target_compile_definitions(sigmaray_aravis_module PRIVATE SIGMARAY_RELEASE="${PROJECT_VERSION}")
sigmaray_warnings(sigmaray_aravis_module)
install(TARGETS sigmaray_aravis_module LIBRARY DESTINATION ${module_dir})
