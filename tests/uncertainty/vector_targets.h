#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace sigmaray {

// Runs `check` once for each instruction set that is both built and available here.
template <typename Check>
void on_every_target(Check check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace sigmaray
