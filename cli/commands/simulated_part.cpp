#include "cli/commands/simulated_part.h"

#include <algorithm>
#include <string_view>

#include "acquisition/require_range.h"

namespace sigmaray {
namespace {

// Wide enough for the blur of all causes.
double search_px(const Scene& scene) {
  double blur_px = scene.blur_px;
  if (const auto& optics = scene.optics) {
    blur_px = std::hypot(blur_px, optics->blur_px(), optics->wall_px / 3);
  }
  return std::max(20.0, std::ceil(8 * blur_px));
}

// Writes a plan and notes each characteristic's true value alongside.
class PartWriter {
 public:
  PartWriter(const Scene& scene, const PartOptions& options)
      : part_{moved(scene, options.shift_px)},
        shift_px_(options.shift_px),
        transfer_(options.bench.camera.transfer),
        distortion_(options.distortion),
        search_px_(search_px(scene)) {
    scene.validate();
    part_.plan = "# Written by `sigmaray simulate`. Element geometry is in pixels.\n";
    part_.plan += "type = \"simulated\"\n";
  }

  void use_millimetres(double pixel_size_um) {
    unit_ = "mm";
    unit_per_px_ = pixel_size_um / 1000;
    part_.plan += fmt::format(
        "unit = \"mm\"\n\n[scale]\npixel_size_um = {}\nu_pixel_size_um = 0.00005\n", pixel_size_um);
  }

  void locate(std::string_view element, double reach_px) {
    part_.plan += fmt::format("\n[locate]\nelement = \"{}\"\nreach = {}\n", element, reach_px);
  }

  void circle(std::string_view name, const Disc& disc) {
    // About 6 px apart or more, so that neighbours share no pixels.
    const int rays = std::clamp(static_cast<int>(disc.radius_px), 8, 100);
    element(name, "circle",
            fmt::format("center = {}\nradius = {}", pair(disc.centre_px), disc.radius_px), rays);
  }

  // Along the middle 80 % of a side, clear of the corners.
  void line(std::string_view name, Vec2 corner, Vec2 next_corner) {
    const Vec2 side = next_corner - corner;
    const int rays = std::clamp(static_cast<int>(norm(side) / 5), 4, 50);
    element(name, "line",
            fmt::format("from = {}\nto = {}", pair(corner + 0.1 * side), pair(corner + 0.9 * side)),
            rays);
  }

  // `of` is one element's name, or two with a space between.
  void length(std::string name, std::string_view kind, std::string of, double true_px) {
    if (kind == "x") true_px += shift_px_.x;
    if (kind == "y") true_px += shift_px_.y;
    characteristic(kind, std::move(of), {std::move(name), true_px * unit_per_px_, unit_});
  }

  void angle(std::string name, std::string of, double true_deg) {
    characteristic("angle", std::move(of), {std::move(name), true_deg, "deg"});
  }

  // For the characteristic added last, around its true value.
  void tolerance(double limit) {
    part_.plan += fmt::format("nominal = {:.4f}\ntolerance = [{}, {}]\n", part_.truth.back().value,
                              -limit, limit);
  }

  SimulatedPart part() const {
    SimulatedPart part = part_;
    part.plan.insert(part.plan.find("\n[[element]]"), optics_table());
    return part;
  }

 private:
  std::string optics_table() const {
    constexpr double kAperture = 0.1;  // any will do: only its product with the thickness shows
    const Optics optics = part_.scene.optics.value_or(Optics{});
    std::string table =
        fmt::format("\n[optics]\nlight = \"{}\"\ngamma = {}\nthickness = {:.7g}\n",
                    optics.source ? "collimated" : "diffuse",
                    transfer_.srgb ? "\"srgb\"" : fmt::format("{}", transfer_.gamma),
                    optics.wall_px / kAperture * unit_per_px_);
    if (optics.wall_px > 0) table += fmt::format("aperture = {}\n", kAperture);
    if (distortion_ != 0) table += fmt::format("distortion = {}\n", std::abs(distortion_));
    return table;
  }

  std::string pair(Vec2 point) const {
    const Vec2 seen = part_.scene.seen(point);
    return fmt::format("[{:.2f}, {:.2f}]", seen.x, seen.y);
  }

  void element(std::string_view name, std::string_view kind, std::string_view geometry, int rays) {
    part_.plan +=
        fmt::format("\n[[element]]\nname = \"{}\"\nkind = \"{}\"\n{}\nsearch = {}\nrays = {}\n",
                    name, kind, geometry, search_px_, rays);
  }

  void characteristic(std::string_view kind, std::string of, TrueValue truth) {
    if (const std::size_t space = of.find(' '); space != std::string::npos) {
      of.replace(space, 1, "\", \"");
    }
    part_.plan += fmt::format("\n[[characteristic]]\nname = \"{}\"\nkind = \"{}\"\nof = [\"{}\"]\n",
                              truth.name, kind, of);
    part_.truth.push_back(std::move(truth));
  }

  SimulatedPart part_;
  Vec2 shift_px_;
  Transfer transfer_;
  double distortion_;
  double search_px_;
  std::string unit_ = "px";
  double unit_per_px_ = 1;
};

void refuse_if(bool given, std::string_view option, const PartOptions& options) {
  if (given) throw SettingsError("{} does not apply to the scene '{}'", option, options.scene);
}

Scene through_lens(Scene scene, const PartOptions& options) {
  scene = options.bench.showing(scene);
  if (options.distortion != 0) scene.lens = radial_lens(scene, options.distortion);
  return scene;
}

Scene empty_scene(const PartOptions& options, double background_grey) {
  const Vec2 size = options.size_px.value_or(Vec2{256, 256});
  for (const double side : {size.x, size.y}) {
    require_range("--size", side, 16, 16384);
    if (side != std::floor(side)) throw SettingsError("--size is {}; it must be whole", side);
  }
  return through_lens({static_cast<int>(size.x), static_cast<int>(size.y), background_grey},
                      options);
}

SimulatedPart round_part(const PartOptions& options, double inside_grey, double outside_grey) {
  Scene scene = empty_scene(options, outside_grey);
  const Disc disc{options.centre_px.value_or(scene.middle_px()),
                  options.radius_px.value_or(std::min(scene.width, scene.height) * 5.0 / 16),
                  inside_grey - outside_grey, options.lobing};
  // The first harmonic would move the centre away from the stated truth.
  for (const Lobing& lobing : disc.lobing) require_range("lobing order", lobing.order, 2, 500);
  scene.discs = {disc};
  PartWriter writer(scene, options);
  writer.circle(options.scene, disc);
  writer.length("diameter", "diameter", options.scene, 2 * disc.radius_px);
  writer.length("x", "x", options.scene, disc.centre_px.x);
  writer.length("y", "y", options.scene, disc.centre_px.y);
  return writer.part();
}

SimulatedPart bar_part(const PartOptions& options) {
  Scene scene = empty_scene(options, options.light_grey);
  const double side = std::min(scene.width, scene.height);
  const Bar bar{options.centre_px.value_or(scene.middle_px()),
                options.length_px.value_or(side * 3 / 4), options.width_px.value_or(side / 4),
                options.angle_deg.value_or(0), options.dark_grey - options.light_grey};
  scene.bars = {bar};
  PartWriter writer(scene, options);
  writer.line("first", bar.point_at(-0.5, -0.5), bar.point_at(0.5, -0.5));
  writer.line("second", bar.point_at(-0.5, 0.5), bar.point_at(0.5, 0.5));
  writer.length("width", "distance", "first second", bar.width_px);
  writer.length("straightness", "straightness", "first", 0);
  return writer.part();
}

SimulatedPart grid_part(const PartOptions& options) {
  Scene scene = empty_scene(options, options.light_grey);
  const double pitch_px = options.pitch_px.value_or(std::min(scene.width, scene.height) / 16.0);
  const Disc dot{options.centre_px.value_or(scene.middle_px()),
                 options.radius_px.value_or(pitch_px / 4), options.dark_grey - options.light_grey};
  scene.discs = dot_grid(scene, dot, pitch_px, options.angle_deg.value_or(0));
  return {.scene = moved(scene, options.shift_px), .truth = {{"pitch", pitch_px, "px"}}};
}

SimulatedPart demo(const PartOptions& options) {
  const Scene scene = through_lens(demo_part(options.light_grey, options.dark_grey), options);
  const Bar& plate = scene.bars[0];
  const Disc& bore = scene.discs[0];
  PartWriter writer(scene, options);
  writer.use_millimetres(kDemoPixelSizeUm);
  writer.locate("bore", 80);
  writer.circle("bore", bore);
  writer.circle("hole1", scene.discs[1]);
  writer.circle("hole2", scene.discs[2]);
  writer.line("left", plate.point_at(-0.5, -0.5), plate.point_at(-0.5, 0.5));
  writer.line("right", plate.point_at(0.5, -0.5), plate.point_at(0.5, 0.5));
  writer.line("top", plate.point_at(-0.5, -0.5), plate.point_at(0.5, -0.5));
  writer.length("bore diameter", "diameter", "bore", 2 * bore.radius_px);
  writer.tolerance(0.002);
  writer.length("bore x", "x", "bore", bore.centre_px.x);
  writer.length("bore y", "y", "bore", bore.centre_px.y);
  writer.length("bore roundness", "roundness", "bore", 0);
  writer.length("bore residual sd", "residual_sd", "bore", 0);
  writer.length("hole radius", "radius", "hole1", scene.discs[1].radius_px);
  writer.length("hole spacing", "distance", "hole1 hole2",
                norm(scene.discs[2].centre_px - scene.discs[1].centre_px));
  writer.tolerance(0.001);
  writer.length("plate width", "distance", "left right", plate.length_px);
  writer.tolerance(0.005);
  writer.angle("corner angle", "top left", 90);
  writer.length("top straightness", "straightness", "top", 0);
  return writer.part();
}

}  // namespace

SimulatedPart make_part(const PartOptions& options) {
  const bool round = options.scene == "disc" || options.scene == "hole";
  const bool bar = options.scene == "bar";
  const bool grid = options.scene == "grid";
  const bool fixed = options.scene == "demo";
  if (!round && !bar && !grid && !fixed) {
    throw SettingsError("there is no scene '{}'; choose disc, hole, bar, grid or demo",
                        options.scene);
  }
  refuse_if(!round && !grid && options.radius_px, "--radius", options);
  refuse_if(!round && !options.lobing.empty(), "--lobing", options);
  refuse_if(!bar && options.length_px, "--length", options);
  refuse_if(!bar && options.width_px, "--width", options);
  refuse_if(!bar && !grid && options.angle_deg, "--angle", options);
  refuse_if(!grid && options.pitch_px, "--pitch", options);
  refuse_if(fixed && options.size_px, "--size", options);
  refuse_if(fixed && options.centre_px, "--center", options);
  require_range("--light", options.light_grey, 0, 1000);
  require_range("--dark", options.dark_grey, 0, 1000);
  if (options.scene == "disc") return round_part(options, options.dark_grey, options.light_grey);
  if (options.scene == "hole") return round_part(options, options.light_grey, options.dark_grey);
  if (grid) return grid_part(options);
  return bar ? bar_part(options) : demo(options);
}

}  // namespace sigmaray
