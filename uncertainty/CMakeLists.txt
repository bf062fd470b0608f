find_package(hwy 1.0 REQUIRED)

sigmaray_library(uncertainty PUBLIC sigmaray_features sigmaray_geometry
                             PRIVATE hwy::hwy)

# On x86 the kernels are built for AVX-512, AVX2, SSE4 and plain C++, and chosen at run time.
target_compile_definitions(sigmaray_uncertainty PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL)")
# Each of these includes itself once for each instruction set.
set_source_files_properties(edge_trials/grey_noise_term.cpp fit_trials/rows.cpp
                            sampling/draws.cpp sampling/quantiles.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
