#include "calib/grid_section.h"

#include <fmt/format.h>

#include <algorithm>

#include "calib/grid_modes.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

constexpr int kMaxGridSide = 1'000'000;
constexpr double kMaxUm = 1e9;
constexpr double kMaxTerm = 1e6;

// The keys of the terms, in their order. The scale's is `pixel_size_um`.
struct TermKey {
  std::string_view key;
  std::size_t first;
  std::size_t count;
  double limit;
};
constexpr std::array<TermKey, 6> kTermKeys{
    {{"aspect", kAspectTerm, 1, 1},
     {"shear", kShearTerm, 1, 1},
     {"tilt", kTiltXTerm, 2, 1},
     {"lens_center", kLensCentreXTerm, 2, 100},
     {"tangential", kTangentialXTerm, 2, 1},
     {"radial", kFirstRadialTerm, kRadialTermCount, kMaxTerm}}};

std::vector<double> read_numbers(const TomlValue& value, std::size_t count, double lowest,
                                 double highest) {
  if (count == 1) return {value.real(lowest, highest)};
  const std::string example = fmt::format("[{}]", fmt::join(std::vector<int>(count), ", "));
  return transformed(value.numbers(count, example),
                     [&](const TomlValue& item) { return item.real(lowest, highest); });
}

std::string format_numbers(std::span<const double> numbers) {
  if (numbers.size() == 1) return fmt::format("{}", numbers[0]);
  return fmt::format("[{}]", fmt::join(numbers, ", "));
}

GridResiduals read_residuals(const TomlValue& value) {
  const std::vector<double> pair = read_numbers(value, 2, 0, kMaxGridSide);
  return {pair[0], pair[1]};
}

std::array<GridTerms, kGridTermCount> read_covariance(const TomlValue& value) {
  const std::vector<TomlValue> rows = value.items();
  if (rows.size() != kGridTermCount) value.refuse(fmt::format("needs {} rows", kGridTermCount));
  std::array<GridTerms, kGridTermCount> covariance{};
  for (std::size_t i = 0; i < kGridTermCount; ++i) {
    std::ranges::copy(read_numbers(rows[i], kGridTermCount, -square(kMaxTerm), square(kMaxTerm)),
                      covariance[i].begin());
    for (std::size_t j = 0; j <= i; ++j) {
      if (covariance[i][i] < 0 || covariance[i][j] != covariance[j][i] ||
          square(covariance[i][j]) > 1.001 * covariance[i][i] * covariance[j][j]) {
        rows[i].refuse("must be symmetric, with no negative variance and no correlation beyond 1");
      }
    }
  }
  return covariance;
}

std::vector<Vec2> read_outline(const TomlValue& value) {
  std::vector<Vec2> outline;
  for (const TomlValue& item : value.items()) {
    const std::vector<double> pair = read_numbers(item, 2, 0, kMaxGridSide);
    outline.push_back({pair[0], pair[1]});
  }
  if (outline.size() < 3) value.refuse("needs at least three corners");
  return outline;
}

}  // namespace

GridCalibration read_grid_section(const TomlValue& section) {
  section.allow_only(
      {"pixel_size_um", "pitch_um",   "u_pitch_um",  "image_size",    "aspect",
       "shear",         "tilt",       "lens_center", "tangential",    "radial",
       "dots",          "before_px",  "after_px",    "systematic_px", "systematic_length_px",
       "covariance",    "outline_px", "date",        "software",      "inputs"});
  const std::vector<TomlValue> size = section.at("image_size").numbers(2, "[width, height]");
  GridCalibration grid{
      .pixel_size_um = section.at("pixel_size_um").positive(kMaxUm),
      .provenance = read_provenance(section),
      .image_width = size[0].integer(1, kMaxGridSide),
      .image_height = size[1].integer(1, kMaxGridSide),
      .covariance = read_covariance(section.at("covariance")),
      .pitch_um = section.at("pitch_um").positive(kMaxUm),
      .systematic_px = section.at("systematic_px").real(0, kMaxGridSide),
      .systematic_length_px = section.at("systematic_length_px").real(1, kMaxGridSide),
      .outline_px = read_outline(section.at("outline_px")),
      .dots = section.at("dots").integer(1, std::numeric_limits<int>::max()),
      .before = read_residuals(section.at("before_px")),
      .after = read_residuals(section.at("after_px"))};
  if (const auto u = section.find("u_pitch_um")) grid.u_pitch_um = u->real(0, grid.pitch_um);
  for (const auto& [key, first, count, limit] : kTermKeys) {
    std::ranges::copy(read_numbers(section.at(key), count, -limit, limit), &grid.terms[first]);
  }
  grid.modes = grid_modes(grid);
  return grid;
}

std::string format_grid_section(const GridCalibration& grid) {
  std::string text =
      fmt::format("[grid]\npixel_size_um = {}\npitch_um = {}\n", grid.pixel_size_um, grid.pitch_um);
  text += grid.u_pitch_um ? fmt::format("u_pitch_um = {}\n", *grid.u_pitch_um)
                          : "# Without u_pitch_um, the target's certificate is left out of U.\n";
  text += fmt::format("image_size = [{}, {}]\n", grid.image_width, grid.image_height);
  for (const auto& [key, first, count, limit] : kTermKeys) {
    text += fmt::format("{} = {}\n", key, format_numbers({&grid.terms[first], count}));
  }
  text += fmt::format(
      "dots = {}\nbefore_px = [{}, {}]  # residuals: rms, and the largest\nafter_px = [{}, {}]\n"
      "systematic_px = {}\nsystematic_length_px = {}\n",
      grid.dots, grid.before.rms_px, grid.before.largest_px, grid.after.rms_px,
      grid.after.largest_px, grid.systematic_px, grid.systematic_length_px);
  text += "covariance = [  # of the relative scale, then of the terms from aspect to radial\n";
  for (const GridTerms& row : grid.covariance) text += fmt::format("  {},\n", format_numbers(row));
  text += "]\noutline_px = [\n";
  for (const Vec2 corner : grid.outline_px)
    text += fmt::format("  [{}, {}],\n", corner.x, corner.y);
  return text + "]\n" + format_provenance(grid.provenance);
}

}  // namespace sigmaray
