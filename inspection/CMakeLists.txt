sigmaray_library(inspection PUBLIC sigmaray_features sigmaray_uncertainty sigmaray_knowledgebase
                                   sigmaray_calib)
