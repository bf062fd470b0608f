find_package(SQLite3 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
sigmaray_library(knowledgebase
  PUBLIC sigmaray_core $<TARGET_NAME_IF_EXISTS:sigmaray_features>
  PRIVATE SQLite::SQLite3 Eigen3::Eigen)
