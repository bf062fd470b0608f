find_package(JPEG REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(TIFF 4.5 REQUIRED GLOBAL)
sigmaray_library(acquisition PUBLIC sigmaray_core PRIVATE JPEG::JPEG PNG::PNG TIFF::TIFF)

include(GNUInstallDirs)
set(module_dir ${CMAKE_INSTALL_LIBDIR}/sigmaray)
target_link_libraries(sigmaray_acquisition PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(aravis_loader.cpp PROPERTIES COMPILE_DEFINITIONS
  "SIGMARAY_MODULE_DIR=\"${module_dir}\";SIGMARAY_RELEASE=\"${PROJECT_VERSION}\"")
