find_package(Boost REQUIRED GLOBAL)
find_package(Eigen3 3.4 REQUIRED NO_MODULE GLOBAL)
find_package(fmt REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)
find_package(tomlplusplus REQUIRED GLOBAL)
sigmaray_library(core PUBLIC Boost::headers Eigen3::Eigen fmt::fmt Threads::Threads
                      PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(sigmaray_core PUBLIC EIGEN_INITIALIZE_MATRICES_BY_ZERO)
set_source_files_properties(version.cpp PROPERTIES
                            COMPILE_DEFINITIONS SIGMARAY_VERSION="${PROJECT_VERSION}")
