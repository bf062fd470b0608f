#include "knowledgebase/scatter/common_motion.h"

#include <algorithm>

namespace sigmaray {
namespace {

constexpr double kMinNewShare = 1e-6;  // of a column's square, for it to be a motion of its own
constexpr int kPasses = 4;  // gaps make the rays' means and the motion depend on each other

std::vector<MotionVector> orthonormal_basis(std::span<const RayTrack> tracks) {
  double lever_px = 1;
  double total = 0;
  for (const RayTrack& track : tracks) {
    lever_px = std::max(lever_px, norm(track.from_centre_px));
    total += square(track.weight);
  }
  const std::array<FrameMode, kMotions> modes{{{.shift_px = {1, 0}},
                                               {.shift_px = {0, 1}},
                                               {.to_bright_px = 1},
                                               {.rotation_rad = 1 / lever_px},
                                               {.magnification = 1 / lever_px}}};
  std::vector<MotionVector> basis(tracks.size());
  for (std::size_t k = 0; k < kMotions; ++k) {
    MotionVector known{};
    for (std::size_t i = 0; i < tracks.size(); ++i) {
      basis[i][k] = tracks[i].weight * tracks[i].moved_by(modes[k]);
      for (std::size_t j = 0; j < k; ++j) known[j] += basis[i][j] * basis[i][k];
    }
    double length = 0;
    for (MotionVector& row : basis) length += square(row[k] -= known.dot(row));
    for (MotionVector& row : basis)
      row[k] *= length > kMinNewShare * total ? 1 / std::sqrt(length) : 0;
  }
  return basis;
}

// Returns whether there was a number.
bool remove_mean(std::span<double> values) {
  double sum = 0;
  int count = 0;
  for (const double value : values) {
    if (std::isnan(value)) continue;
    sum += value;
    ++count;
  }
  for (double& value : values) value -= sum / std::max(1, count);
  return count > 0;
}

}  // namespace

Motion::Motion(std::span<const RayTrack> tracks, std::span<const std::size_t> cuts)
    : basis(orthonormal_basis(tracks)),
      common(tracks[0].offsets_px.size()),
      freedom(tracks.size()) {
  std::vector<std::size_t> bounds{0};
  bounds.insert(bounds.end(), cuts.begin(), cuts.end());
  bounds.push_back(common.size());
  for (const RayTrack& track : tracks) residuals_px.push_back(track.offsets_px);

  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<MotionVector> steps(common.size());
    for (std::size_t i = 0; i < tracks.size(); ++i) {
      const std::span<double> own = residuals_px[i];
      freedom[i] = 0;
      for (std::size_t b = 1; b < bounds.size(); ++b) {
        if (remove_mean(own.subspan(bounds[b - 1], bounds[b] - bounds[b - 1]))) --freedom[i];
      }
      for (std::size_t frame = 0; frame < own.size(); ++frame) {
        if (std::isnan(own[frame])) continue;
        ++freedom[i];
        steps[frame] += tracks[i].weight * own[frame] * basis[i];
      }
    }
    for (std::size_t frame = 0; frame < common.size(); ++frame) {
      common[frame] += steps[frame];
      for (std::size_t i = 0; i < tracks.size(); ++i) {
        residuals_px[i][frame] -= basis[i].dot(steps[frame]) / tracks[i].weight;
      }
    }
  }
}

MotionVector Motion::coordinates(std::span<const RayTrack> tracks, const FrameMode& mode) const {
  MotionVector sum{};
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    sum += tracks[i].weight * tracks[i].moved_by(mode) * basis[i];
  }
  return sum;
}

Motion::NoiseSplit Motion::split_noise(const RayCorrelation& correlation) const {
  NoiseSplit split{.kept = std::vector<double>(basis.size(), 1)};
  std::vector<double> column(basis.size());
  for (std::size_t k = 0; k < kMotions; ++k) {
    for (std::size_t i = 0; i < basis.size(); ++i) column[i] = basis[i][k];
    const std::vector<double> spread = correlation.times(column);
    for (std::size_t i = 0; i < basis.size(); ++i) {
      split.kept[i] -= 2 * basis[i][k] * spread[i];
      split.common.row(k) += spread[i] * basis[i];
    }
  }
  for (std::size_t i = 0; i < basis.size(); ++i) {
    split.kept[i] += basis[i].dot(split.common * basis[i]);
  }
  return split;
}

}  // namespace sigmaray
