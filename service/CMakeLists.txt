file(GLOB_RECURSE assets CONFIGURE_DEPENDS assets/*)
set(asset_source ${CMAKE_CURRENT_BINARY_DIR}/asset_data.c)
add_custom_command(OUTPUT ${asset_source} DEPENDS ${assets} embed.cmake
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/assets -DOUTPUT=${asset_source}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

sigmaray_library(service GLUE PUBLIC sigmaray_acquisition sigmaray_report
                         PRIVATE nlohmann_json::nlohmann_json)
target_sources(sigmaray_service PRIVATE ${asset_source})
set_source_files_properties(${asset_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Apart, so that an edit elsewhere does not compile Beast again.
set_source_files_properties(http/server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
