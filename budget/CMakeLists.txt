find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

sigmaray_library(budget PUBLIC sigmaray_report PRIVATE PkgConfig::muparser)
if(NOT MSVC)
  set_source_files_properties(expansion.cpp input_draws.cpp monte_carlo.cpp
                              PROPERTIES COMPILE_OPTIONS -funroll-loops)
endif()
