find_package(pugixml REQUIRED)

# Apart from report/, so that the plugin does not link pugixml.
sigmaray_library(exchange GLUE PUBLIC sigmaray_report PRIVATE pugixml::pugixml)
