file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(sigmaray_plugin SHARED ${sources})
add_library(sigmaray::sigmaray ALIAS sigmaray_plugin)
target_include_directories(sigmaray_plugin PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(sigmaray_plugin PRIVATE sigmaray_report_text)
sigmaray_warnings(sigmaray_plugin)

# The interface only grows, so the SONAME does not follow the release.
set_target_properties(sigmaray_plugin PROPERTIES OUTPUT_NAME sigmaray EXPORT_NAME sigmaray
                      SOVERSION 1 DEFINE_SYMBOL SIGMARAY_BUILDING_PLUGIN)

# Hidden visibility alone would still export the standard library's template instances.
if(UNIX AND NOT APPLE)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_link_options(sigmaray_plugin PRIVATE LINKER:--version-script=${exports} LINKER:-z,defs)
  set_target_properties(sigmaray_plugin PROPERTIES LINK_DEPENDS ${exports})
endif()
