#include "calib/grid_calibration.h"

#include <algorithm>
#include <cmath>

namespace sigmaray {
namespace {

// Whole dots end up to this many pitches from the border of an image that the grid fills.
constexpr double kMarginPitches = 1.5;

// What the mapping fails to describe stands in as three waves. Their directions and lengths are
// unrelated, so that no size or distance escapes all of them.
struct Wave {
  double direction_deg;
  double radians_per_length;
};
constexpr std::array<Wave, 3> kWaves{{{15, 1.3}, {75, 2.9}, {135, 2.0}}};

MappingError error_of_mode(const GridCalibration& grid, ErrorSource source, const GridTerms& mode,
                           std::span<const Vec2> points_px, std::span<const Vec2> mapped) {
  constexpr double kStep = 1e-3;  // terms that offset each other do so only to first order
  const GridMapping moved = grid.mapping().moved(mode, kStep);
  MappingError error{source, std::vector<Vec2>(points_px.size())};
  for (std::size_t i = 0; i < points_px.size(); ++i) {
    error.shifts_um[i] = grid.pixel_size_um / kStep * (moved(points_px[i]) - mapped[i]);
  }
  return error;
}

void add_waves(const GridCalibration& grid, std::span<const Vec2> points_px,
               std::vector<MappingError>& errors) {
  const double sd_um = grid.pixel_size_um * std::hypot(grid.systematic_px, grid.modes.rest_px);
  if (sd_um == 0) return;
  for (const Wave& wave : kWaves) {
    const Vec2 along = unit_vector(radians(wave.direction_deg));
    // Directions 60° apart put half of their summed variance on any axis.
    const Vec2 amplitude = sd_um * std::sqrt(2.0 / kWaves.size()) * along;
    const Vec2 frequency = wave.radians_per_length / grid.systematic_length_px * along;
    MappingError cosine{ErrorSource::kDistortion, std::vector<Vec2>(points_px.size())};
    MappingError sine = cosine;
    for (std::size_t i = 0; i < points_px.size(); ++i) {
      const Vec2 phase = unit_vector(dot(frequency, points_px[i]));
      cosine.shifts_um[i] = phase.x * amplitude;
      sine.shifts_um[i] = phase.y * amplitude;
    }
    errors.push_back(std::move(cosine));
    errors.push_back(std::move(sine));
  }
}

}  // namespace

Vec2 GridCalibration::to_um(Vec2 point_px) const { return pixel_size_um * mapping()(point_px); }

std::vector<MappingError> GridCalibration::errors(std::span<const Vec2> points_px) const {
  std::vector<Vec2> mapped(points_px.size());
  std::ranges::transform(points_px, mapped.begin(), mapping());

  std::vector<MappingError> errors;
  if (u_pitch_um.value_or(0) > 0) {
    GridTerms certificate{};
    certificate[kScaleTerm] = u_pitch_um.value_or(0) / pitch_um;
    errors.push_back(error_of_mode(*this, ErrorSource::kScale, certificate, points_px, mapped));
  }
  errors.push_back(error_of_mode(*this, ErrorSource::kScale, modes.scale, points_px, mapped));
  for (const GridTerms& mode : modes.distortion) {
    errors.push_back(error_of_mode(*this, ErrorSource::kDistortion, mode, points_px, mapped));
  }
  add_waves(*this, points_px, errors);
  return errors;
}

bool GridCalibration::covers(Vec2 point_px) const {
  const double margin_px = kMarginPitches * pitch_um / pixel_size_um;
  bool inside = !outline_px.empty();
  for (std::size_t i = 0; i < outline_px.size(); ++i) {
    const Vec2 side = outline_px[(i + 1) % outline_px.size()] - outline_px[i];
    const Vec2 offset = point_px - outline_px[i];
    const double share = std::clamp(dot(offset, side) / dot(side, side), 0.0, 1.0);
    if (norm(offset - share * side) <= margin_px) return true;
    if (cross(side, offset) < 0) inside = false;
  }
  return inside;
}

}  // namespace sigmaray
