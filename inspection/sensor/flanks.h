// The shape of an edge's two flanks, from how many of its pixels lie in each band of grey. That
// number is the band's width along the edge's normal, so no pixel's place is needed.
//
// Assumes: runs that meet the edge at all places between two pixels; evenly_sampled() tells.
// Valid: where the plateaus' noise is below a thirtieth of the contrast; see `readable`.
// Source: our own. The figures are those of a Gaussian blur; test suite Clipping.
#pragma once

#include <array>
#include <span>

#include "core/transfer.h"
#include "inspection/sensor/edge_runs.h"

namespace sigmaray {

struct Flanks {
  struct Side {
    double noise_sd = 0;  // of the plateau, in stored values
    double tail = 0;      // pixels between 4 % and 20 % of the contrast from the plateau
    double slope = 0;     // from there to the middle

    // 1.08 for a Gaussian blur, and 0.6 for one that is clipped at 1.3 times the exposure.
    double gentleness() const { return tail / slope; }
  };

  Side dark;
  Side bright;
  std::array<int, 5> phases{};  // runs by where between two pixels they pass the middle
  double contrast = 0;          // in stored values
  bool readable = false;

  bool evenly_sampled() const;
  // The bright tail is less than this share of what the dark one leads to expect, beyond chance.
  bool bright_is_cut(double share) const;
};

// `white` is the stored value at which the curve ends.
Flanks flanks_of(std::span<const EdgeRun> runs, Transfer transfer = {}, int white = 1);

// The most by which the pixels just past the edge exceed the bright plateau, beyond chance, as a
// share of the contrast.
double overshoot_of(std::span<const EdgeRun> runs, const Flanks& flanks);

}  // namespace sigmaray
