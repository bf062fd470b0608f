find_package(JPEG REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(TIFF 4.5 REQUIRED GLOBAL)
sigmaray_library(acquisition EXCLUDE "^aravis/" PUBLIC sigmaray_core
                 PRIVATE JPEG::JPEG PNG::PNG TIFF::TIFF)

include(GNUInstallDirs)
set(module_dir ${CMAKE_INSTALL_LIBDIR}/sigmaray)
target_link_libraries(sigmaray_acquisition PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(camera/aravis_loader.cpp PROPERTIES COMPILE_DEFINITIONS
  "SIGMARAY_MODULE_DIR=\"${module_dir}\";SIGMARAY_RELEASE=\"${PROJECT_VERSION}\"")

find_package(PkgConfig)
if(PkgConfig_FOUND AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  pkg_check_modules(ARAVIS IMPORTED_TARGET GLOBAL aravis-0.8>=0.8.26)
endif()
if(ARAVIS_FOUND)
  add_subdirectory(aravis)
else()
  message(STATUS "Without Aravis 0.8, real cameras are left out")
endif()
