sigmaray_library(geometry PUBLIC sigmaray_core)
