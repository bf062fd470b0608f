find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

sigmaray_library(budget PUBLIC sigmaray_report PRIVATE PkgConfig::muparser)
