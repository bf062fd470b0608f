sigmaray_library(features PUBLIC sigmaray_core $<TARGET_NAME_IF_EXISTS:sigmaray_edge>)
