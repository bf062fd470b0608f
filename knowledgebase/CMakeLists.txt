find_package(SQLite3 REQUIRED)
sigmaray_library(knowledgebase
  PUBLIC sigmaray_core $<TARGET_NAME_IF_EXISTS:sigmaray_features>
  PRIVATE SQLite::SQLite3)
