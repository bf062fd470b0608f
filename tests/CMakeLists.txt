find_package(GTest REQUIRED)
include(GoogleTest)

set(SIGMARAY_OUTSIDE_DATA ${PROJECT_SOURCE_DIR}/../shared/data
    CACHE PATH "Real images and reference values; tests that need them are skipped without")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC sigmaray_core GTest::gmock nlohmann_json::nlohmann_json)
target_compile_definitions(test_support PRIVATE
  SIGMARAY_OUTSIDE_DATA="${SIGMARAY_OUTSIDE_DATA}"
  SIGMARAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  SIGMARAY_BINARY_DIR="${PROJECT_BINARY_DIR}")

set(sanitized 0)
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize")
  set(sanitized 1)
endif()

# One test program a folder. Suites named *OutsideData get the label outside-data.
file(GLOB paths CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(path ${paths} acquisition/aravis)
  cmake_path(GET path FILENAME folder)
  if(NOT TARGET sigmaray_${folder})
    continue()
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${path}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "^${path}/aravis/")
  add_executable(${folder}_test ${sources})
  target_link_libraries(${folder}_test PRIVATE sigmaray_${folder} test_support GTest::gtest_main
                                               $<TARGET_NAME_IF_EXISTS:sigmaray_acquisition>)
  target_compile_options(${folder}_test PRIVATE $<IF:${sanitized},-O0,-O1>)  # to compile sooner
  set_target_properties(${folder}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  sigmaray_warnings(${folder}_test)
  if(folder STREQUAL "cli")
    find_package(pugixml REQUIRED)
    target_link_libraries(cli_test PRIVATE pugixml::pugixml TIFF::TIFF sigmaray::sigmaray)
    add_dependencies(cli_test sigmaray)
  endif()
  if(folder STREQUAL "plugin")
    add_executable(plugin_host ${PROJECT_SOURCE_DIR}/examples/plugin/host.c)
    target_link_libraries(plugin_host PRIVATE sigmaray::sigmaray m)
    set_target_properties(plugin_host PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF
                          LINKER_LANGUAGE CXX  # which brings a sanitizer, if there is one
                          RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_compile_options(plugin_host PRIVATE -Wpedantic)
    sigmaray_warnings(plugin_host)
    add_dependencies(plugin_test sigmaray plugin_host)
  endif()
  gtest_discover_tests(${folder}_test TEST_FILTER "-*OutsideData.*" DISCOVERY_MODE PRE_TEST)
  gtest_discover_tests(${folder}_test TEST_FILTER "*OutsideData.*" DISCOVERY_MODE PRE_TEST
                       PROPERTIES LABELS outside-data)
endforeach()

target_link_libraries(inspection_test PRIVATE sigmaray_calib_fit)

if(TARGET aravis_test)
  target_link_libraries(aravis_test PRIVATE sigmaray_inspection)
  add_dependencies(aravis_test sigmaray_aravis_module)
endif()

# Its hosts are built without a sanitizer, so they could not load a plugin that has one.
if(PROJECT_IS_TOP_LEVEL AND NOT sanitized)
  add_test(NAME Installation.WorksAwayFromTheCheckout
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/install_test.sh ${PROJECT_BINARY_DIR})
  add_test(NAME FetchContent.BuildsThePluginAloneAndQuietly
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/fetch_test.sh)
endif()
