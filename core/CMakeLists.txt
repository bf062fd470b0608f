find_package(fmt REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)
find_package(tomlplusplus REQUIRED GLOBAL)
sigmaray_library(core PUBLIC fmt::fmt Threads::Threads
                      PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
set_source_files_properties(version.cpp PROPERTIES
                            COMPILE_DEFINITIONS SIGMARAY_VERSION="${PROJECT_VERSION}")
