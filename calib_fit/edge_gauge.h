// Measures certified sizes for an edge calibration, in pixels and through the pipeline that will
// apply it. A second evaluation with a trial offset tells how each size follows the offset.
//
// Assumes: a size is linear in the offset.
// Valid: for diameters, radii and distances within one image that change by at least half the
//   offset. Others are refused, as are distances between centres.
// Source: our own; test suite Calibrate.
#pragma once

#include <vector>

#include "calib_fit/edge_offset_fit.h"
#include "core/diagnostics.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/inspector.h"

namespace sigmaray {

// In the plan's unit, at 20 °C.
struct Certificate {
  std::size_t characteristic = 0;
  double value = 0;
  double u = 0;
};

// Whether the edge offset can show in such a characteristic at all.
bool is_size(CharacteristicKind kind);

class EdgeGauge {
 public:
  struct Reading {
    std::vector<CertifiedSize> sizes;  // one a certificate
    Diagnostics diagnostics;
  };

  // Uses the noise and the grid of `calibration`, but not its edge section. Throws SettingsError.
  EdgeGauge(const Plan& plan, const Calibration& calibration, ThreadPool& pool);

  // Throws DataError for a size that cannot be measured, and SettingsError for one in which the
  // offset cancels. May be called from several threads.
  Reading read(const InputImage& input, std::span<const Certificate> certificates) const;

  PixelMapping mapping() const { return {plain_.plan(), plain_.context().calibration}; }

 private:
  Inspector plain_;
  Inspector shifted_;  // corrects for a trial offset
};

}  // namespace sigmaray
