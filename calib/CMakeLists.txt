find_package(Eigen3 REQUIRED NO_MODULE)

sigmaray_library(calib PUBLIC sigmaray_features sigmaray_geometry Eigen3::Eigen)
