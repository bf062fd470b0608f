# Apart from report/, which the plugin links.
sigmaray_library(exchange PUBLIC sigmaray_report)
