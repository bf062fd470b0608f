# Compiled with the tests too, so that it keeps up with the parsers.
sigmaray_library(fuzz_targets PUBLIC sigmaray_service sigmaray_budget)

if(SIGMARAY_FUZZ)
  add_executable(sigmaray_fuzz $<TARGET_OBJECTS:sigmaray_fuzz_targets>)
  target_link_libraries(sigmaray_fuzz PRIVATE sigmaray_service sigmaray_budget)
  target_link_options(sigmaray_fuzz PRIVATE -fsanitize=fuzzer)
endif()
