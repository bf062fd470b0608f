#include <algorithm>

#include "acquisition/files/image_file.h"
#include "acquisition/require_range.h"
#include "acquisition/simulator/simulator.h"
#include "cli/commands/commands.h"
#include "cli/commands/simulated_bench.h"
#include "cli/commands/simulated_part.h"
#include "cli/framework/console.h"
#include "cli/output/output_files.h"
#include "core/files.h"
#include "core/formats/json.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct SimulateOptions {
  PartOptions part;
  BenchOptions bench;
  int frames = 1;
  fs::path out;
  std::optional<fs::path> plan;
  bool json = false;
};

// Frames of an earlier, longer run would be measured along with the new ones.
void refuse_leftovers(const fs::path& folder, const std::vector<fs::path>& files) {
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path& file = entry.path();
    if (file.filename().string().starts_with("frame-") && has_png_extension(file) &&
        !std::ranges::binary_search(files, file)) {
      throw SettingsError("--out: {} is left from another run; remove it or choose another folder",
                          file.string());
    }
  }
}

std::vector<fs::path> frame_files(const SimulateOptions& options) {
  if (has_png_extension(options.out)) {
    if (options.frames == 1) return {options.out};
    throw SettingsError("--out must name a folder for {} frames", options.frames);
  }
  const std::string extension = options.out.extension().string();
  for (const char* other : {".tif", ".tiff", ".jpg", ".jpeg", ".bmp", ".pgm"}) {
    if (extension == other) throw SettingsError("--out must name a .png file or a folder");
  }
  make_folder("--out", options.out);
  std::vector<fs::path> files(options.frames);
  for (int i = 0; i < options.frames; ++i) {
    files[i] = options.out / fmt::format("frame-{:05}.png", i + 1);
  }
  refuse_leftovers(options.out, files);
  return files;
}

// PNG knows 8 and 16 bits. Depths between go into the high bits, where viewers expect them.
std::string png_of(Image image) {
  if (const int bits = image.levels.bits(); bits > 8) {
    const int quantum = 1 << (16 - bits);
    for (std::uint16_t& pixel : image.pixels) pixel = static_cast<std::uint16_t>(pixel * quantum);
    image.levels = {image.levels.white * quantum, quantum};
  }
  return encode_png(image.view());
}

std::string truth_json(const fs::path& file, const SimulatedPart& part, const FrameTruth& frame) {
  const Json truth = Json::array_of(part.truth, [](const TrueValue& value) {
    return Json::object({{"name", value.name}, {"value", value.value}, {"unit", value.unit}});
  });
  return Json::object({{"format", 1},
                       {"image", file.string()},
                       {"truth", truth},
                       {"shake_px", frame.shift_px},
                       {"magnification", frame.magnification},
                       {"brightness", frame.brightness}})
             .dump() +
         "\n";
}

std::string truth_table(const SimulateOptions& options, const SimulatedPart& part, int bits) {
  TextTable table({{"characteristic"}, {"true value", kRight}, {"unit"}});
  for (const TrueValue& value : part.truth) {
    table.add_row({value.name, fmt::format("{:.7f}", value.value), value.unit});
  }
  return fmt::format("{}: {} frame{} of {} x {} pixels, {} bits\n{}", options.out.string(),
                     options.frames, options.frames == 1 ? "" : "s", part.scene.width,
                     part.scene.height, bits, table.str(2));
}

int simulate(const SimulateOptions& options) {
  require_range("--frames", options.frames, 1, 99999);
  PartOptions chosen = options.part;
  chosen.bench = options.bench.chosen();
  const CameraModel& camera = chosen.bench.camera;
  const SimulatedPart part = make_part(chosen);
  const Simulator simulator(part.scene, camera);
  if (options.plan && part.plan.empty()) {
    throw SettingsError("--plan does not apply to the scene '{}'", options.part.scene);
  }
  if (options.plan && has_png_extension(*options.plan)) {
    throw SettingsError("--plan names the plan to write, which is not a .png file");
  }
  const std::vector<fs::path> files = frame_files(options);
  check_outputs("--out", files, {});
  if (options.plan) {
    check_outputs("--plan", {*options.plan}, {});
    write_file_atomically(*options.plan, part.plan);
  }
  const Progress progress(files.size());
  for (std::size_t i = 0; i < files.size(); ++i) {
    progress.show(i);
    write_file_atomically(files[i], png_of(simulator.frame(i)));
    if (options.json) print_output(truth_json(files[i], part, simulator.truth(i)));
  }
  if (!options.json) print_output(truth_table(options, part, camera.bits));
  return kExitDone;
}

void add_scene_options(Command& command, PartOptions& part) {
  command.positional("SCENE", part.scene, "disc, hole, bar, grid or demo (the default)");
  command.option("--size", "W H", part.size_px, "Of the image, in pixels (256 256)");
  command.option("--center", "X Y", part.centre_px,
                 "Of the disc, hole, bar or one dot (the image's)");
  command.option("--radius", "PX", part.radius_px,
                 "Of the disc or hole (5/16 of the image), or the dots (1/4 pitch)");
  const auto add_lobing = [&part](Words words) {
    Lobing& lobing = part.lobing.emplace_back();
    parse_value(words, lobing.order);
    parse_value(words.subspan(1), lobing.amplitude_px);
    parse_value(words.subspan(2), lobing.phase_deg);
  };
  command.options.push_back({"--lobing", "N PX DEG",
                             "Add PX * cos(N * angle + DEG) to the radius; may be repeated",
                             add_lobing, true});
  command.option("--length", "PX", part.length_px, "Of the bar (3/4 of the image)");
  command.option("--width", "PX", part.width_px, "Of the bar (1/4 of the image)");
  command.option("--angle", "DEG", part.angle_deg, "Of the bar or grid, from +x toward +y (0)");
  command.option("--pitch", "PX", part.pitch_px, "Of the grid (1/16 of the image)");
  command.option("--shift", "X Y", part.shift_px, "Move the part, but not its plan (0 0)");
  command.option("--light", "GREY", part.light_grey, "The backlight; 255 is white (200)");
  command.option("--dark", "GREY", part.dark_grey, "The part (30)");
  command.option("--distortion", "K", part.distortion,
                 "Of the lens, in the corners: -0.01 is 1 % barrel (0)");
}

}  // namespace

Command simulate_command() {
  Command command("simulate", "Make images of a scene with known truth");
  command.footer = "Example: sigmaray simulate disc --frames 10 --out frames --plan disc.toml";
  auto& options = command.runs<SimulateOptions>(simulate);
  command.option("--out", "PATH", options.out, "A .png file, or a folder for the frames")
      .required();
  command.option("--frames", "N", options.frames, "How many (1)");
  command.option("--plan", "FILE", options.plan, "Also write a plan that measures the scene");
  command.flag("--json", options.json, "Print each frame's truth as a line of JSON");
  add_scene_options(command, options.part);
  add_bench_options(command, options.bench);
  return command;
}

}  // namespace sigmaray
