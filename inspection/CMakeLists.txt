sigmaray_library(inspection PUBLIC
  sigmaray_core
  sigmaray_geometry
  $<TARGET_NAME_IF_EXISTS:sigmaray_edge>
  $<TARGET_NAME_IF_EXISTS:sigmaray_features>
  $<TARGET_NAME_IF_EXISTS:sigmaray_uncertainty>
  $<TARGET_NAME_IF_EXISTS:sigmaray_knowledgebase>)
