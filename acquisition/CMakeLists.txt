find_package(JPEG REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(TIFF 4.5 REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)

# Debian's packages of single OpenCV modules come without a CMake or pkg-config file.
find_path(SIGMARAY_OPENCV_DIR opencv2/imgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
find_library(SIGMARAY_OPENCV_CORE opencv_core REQUIRED)
find_library(SIGMARAY_OPENCV_IMGPROC opencv_imgproc REQUIRED)
add_library(sigmaray_opencv INTERFACE)
target_include_directories(sigmaray_opencv SYSTEM INTERFACE ${SIGMARAY_OPENCV_DIR})
target_link_libraries(sigmaray_opencv INTERFACE ${SIGMARAY_OPENCV_IMGPROC} ${SIGMARAY_OPENCV_CORE})

sigmaray_library(acquisition EXCLUDE "^aravis/" PUBLIC sigmaray_core sigmaray_opencv
                 PRIVATE JPEG::JPEG PNG::PNG TIFF::TIFF ZLIB::ZLIB)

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
