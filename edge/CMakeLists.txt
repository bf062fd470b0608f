sigmaray_library(edge PUBLIC sigmaray_core)
