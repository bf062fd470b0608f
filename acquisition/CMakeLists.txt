find_package(JPEG REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(TIFF 4.5 REQUIRED GLOBAL)
sigmaray_library(acquisition PUBLIC sigmaray_core PRIVATE JPEG::JPEG PNG::PNG TIFF::TIFF)
