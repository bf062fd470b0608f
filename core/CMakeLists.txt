find_package(fmt REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)
sigmaray_library(core PUBLIC fmt::fmt Threads::Threads)
set_source_files_properties(version.cpp PROPERTIES
                            COMPILE_DEFINITIONS SIGMARAY_VERSION="${PROJECT_VERSION}")
