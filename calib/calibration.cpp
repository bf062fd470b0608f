#include "calib/calibration.h"

#include <fmt/core.h>
#include <fmt/ranges.h>

#include "calib/grid_section.h"
#include "core/formats/toml.h"
#include "core/formats/transfer_toml.h"

namespace sigmaray {
namespace {

constexpr int kFormat = 1;
constexpr int kMaxSide = 1'000'000;
constexpr int kMaxValue = 65535;
constexpr double kMaxEdgePx = 100;

std::vector<NoiseKnot> read_knots(const TomlValue& list) {
  std::vector<NoiseKnot> knots;
  for (const TomlValue& item : list.items()) {
    const std::vector<TomlValue> pair = item.numbers(2, "[value, variance]");
    const NoiseKnot knot{pair[0].real(0, kMaxValue), pair[1].positive(square(kMaxValue))};
    if (!knots.empty() && knot.value <= knots.back().value) {
      item.refuse("must be in the order of rising values");
    }
    knots.push_back(knot);
  }
  if (knots.empty()) list.refuse("needs at least one [value, variance]");
  return knots;
}

std::string format_knots(std::string_view key, std::string_view remark, const NoiseCurve& curve) {
  if (curve.knots.empty()) return {};
  std::string text = fmt::format("{} = [  # {}\n", key, remark);
  for (const NoiseKnot& knot : curve.knots) {
    text += fmt::format("  [{}, {}],\n", knot.value, knot.variance);
  }
  return text + "]\n";
}

NoiseCalibration read_noise(const TomlValue& section) {
  section.allow_only({"white", "quantum", "correlation_x", "correlation_y", "knots", "floor",
                      "date", "software", "inputs"});
  NoiseCalibration noise;
  noise.levels.white = section.at("white").integer(1, kMaxValue);
  noise.levels.quantum = section.at("quantum").integer(1, noise.levels.white);
  noise.curve.correlation_x = section.at("correlation_x").real(-1, 1);
  noise.curve.correlation_y = section.at("correlation_y").real(-1, 1);
  noise.curve.knots = read_knots(section.at("knots"));
  if (const auto floor = section.find("floor")) noise.floor.knots = read_knots(*floor);
  noise.provenance = read_provenance(section);
  return noise;
}

std::string format_noise(const NoiseCalibration& noise) {
  return fmt::format("[noise]\nwhite = {}\nquantum = {}\ncorrelation_x = {}\ncorrelation_y = {}\n",
                     noise.levels.white, noise.levels.quantum, noise.curve.correlation_x,
                     noise.curve.correlation_y) +
         format_knots("knots", "a stored value, and its variance", noise.curve) +
         format_knots("floor", "the same across the flattest areas of one frame", noise.floor) +
         format_provenance(noise.provenance);
}

EdgeShape read_edge_shape(const TomlValue& table) {
  table.allow_only(
      {"width_px", "even", "odd", "noise", "slope", "dark_share", "noise_rise", "second_step_px"});
  const std::vector<TomlValue> even = table.at("even").numbers(3, "[0, 0, 0]");
  const std::vector<TomlValue> odd = table.at("odd").numbers(2, "[0, 0]");
  return {.width_px = table.at("width_px").positive(10 * kMaxEdgePx),
          .even = {even[0].real(), even[1].real(), even[2].real()},
          .odd = {odd[0].real(), odd[1].real()},
          .noise = table.at("noise").real(0),
          .slope = table.at("slope").real(),
          .dark_share = table.at("dark_share").real(0, 1),
          .noise_rise = table.at("noise_rise").positive(),
          .second_step_px = table.at("second_step_px").real(0)};
}

std::string format_edge_shape(const EdgeShape& shape) {
  return fmt::format(
      "profile = {{width_px = {}, even = [{}], odd = [{}], noise = {}, slope = {}, "
      "dark_share = {}, noise_rise = {}, second_step_px = {}}}\n",
      shape.width_px, fmt::join(shape.even, ", "), fmt::join(shape.odd, ", "), shape.noise,
      shape.slope, shape.dark_share, shape.noise_rise, shape.second_step_px);
}

EdgeCalibration read_edge(const TomlValue& section) {
  section.allow_only({"criterion", "offset_px", "u_px", "blur_px", "contrast", "white_clipped",
                      "black_clipped", "profile", "wall_px", "gamma", "light", "pixel_size_um",
                      "u_pixel_size_um", "date", "software", "inputs"});
  EdgeCalibration edge;
  edge.criterion = static_cast<Criterion>(
      section.at("criterion")
          .choice({name_of(Criterion::kDynamicThreshold), name_of(Criterion::kProfileFit)}));
  edge.offset_px = section.at("offset_px").real(-kMaxEdgePx, kMaxEdgePx);
  edge.u_px = section.at("u_px").real(0, kMaxEdgePx);
  edge.conditions = {.blur_px = section.at("blur_px").real(0, kMaxEdgePx),
                     .contrast = section.at("contrast").positive(kMaxValue),
                     .white_clipped = section.at("white_clipped").real(0, 1),
                     .black_clipped = section.at("black_clipped").real(0, 1)};
  if (const auto table = section.find("profile")) edge.conditions.shape = read_edge_shape(*table);
  if (const auto value = section.find("wall_px")) edge.conditions.wall_px = value->real(0);
  if (const auto value = section.find("gamma")) edge.decoded = read_transfer(*value);
  if (const auto value = section.find("light"))
    edge.light = kLightNames.at(value->choice({kLightNames.begin(), kLightNames.end()}));
  if (section.find("pixel_size_um") || section.find("u_pixel_size_um")) {
    const double size_um = section.at("pixel_size_um").positive(1e9);
    edge.scale = {size_um, section.at("u_pixel_size_um").real(0, size_um)};
  }
  edge.provenance = read_provenance(section);
  return edge;
}

std::string format_edge(const EdgeCalibration& edge) {
  std::string text = fmt::format(
      "[edge]\ncriterion = \"{}\"\noffset_px = {}  # toward the bright side\nu_px = {}\n"
      "blur_px = {}\ncontrast = {}\nwhite_clipped = {}\nblack_clipped = {}\n",
      name_of(edge.criterion), edge.offset_px, edge.u_px, edge.conditions.blur_px,
      edge.conditions.contrast, edge.conditions.white_clipped, edge.conditions.black_clipped);
  if (edge.conditions.shape) text += format_edge_shape(*edge.conditions.shape);
  if (edge.conditions.wall_px) text += fmt::format("wall_px = {}\n", *edge.conditions.wall_px);
  if (!edge.light.empty()) text += fmt::format("light = \"{}\"\n", edge.light);
  if (!edge.decoded.linear()) text += fmt::format("gamma = {}\n", format_transfer(edge.decoded));
  if (edge.scale) {
    text += fmt::format("pixel_size_um = {}\nu_pixel_size_um = {}\n", edge.scale->pixel_size_um,
                        edge.scale->u_pixel_size_um);
  }
  return text + format_provenance(edge.provenance);
}

Calibration read_calibration(const TomlValue& root, std::string_view name) {
  root.check_format(kFormat);
  if (!root.find("image_width")) root.refuse("is not a calibration file: it has no `image_width`");
  root.allow_only({"format", "image_width", "image_height", "noise", "grid", "edge"});
  Calibration calibration{.name = std::string(name),
                          .image_width = root.at("image_width").integer(1, kMaxSide),
                          .image_height = root.at("image_height").integer(1, kMaxSide)};
  if (const auto section = root.find("noise")) calibration.noise = read_noise(*section);
  if (const auto section = root.find("grid")) {
    const GridCalibration& grid = calibration.grid.emplace(read_grid_section(*section));
    if (grid.image_width != calibration.image_width ||
        grid.image_height != calibration.image_height) {
      section->at("image_size").refuse("must equal `image_width` and `image_height`");
    }
  }
  if (const auto section = root.find("edge")) calibration.edge = read_edge(*section);
  return calibration;
}

}  // namespace

Calibration parse_calibration(std::string_view bytes, std::string_view source_name) {
  return read_calibration(TomlValue::parse(bytes, source_name), source_name);
}

Calibration load_calibration(const std::filesystem::path& file) {
  return read_calibration(TomlValue::load(file), file.string());
}

std::string format_calibration(const Calibration& calibration) {
  std::string text = fmt::format(
      "# A camera's calibration, written by `sigmaray calibrate`.\n"
      "format = {}\nimage_width = {}\nimage_height = {}\n",
      kFormat, calibration.image_width, calibration.image_height);
  if (calibration.noise) text += "\n" + format_noise(*calibration.noise);
  if (calibration.grid) text += "\n" + format_grid_section(*calibration.grid);
  if (calibration.edge) text += "\n" + format_edge(*calibration.edge);
  return text;
}

}  // namespace sigmaray
