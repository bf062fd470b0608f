#include <algorithm>
#include <set>

#include "acquisition/require_range.h"
#include "cli/commands/commands.h"
#include "cli/framework/batch.h"
#include "cli/framework/console.h"
#include "cli/input/certified_sizes_table.h"
#include "cli/options/measurement_options.h"
#include "cli/output/calibration_file.h"
#include "cli/output/output_files.h"
#include "core/error.h"
#include "core/fingerprint.h"
#include "core/formats/json.h"
#include "core/text.h"
#include "inspection/studies/diagnostic_tally.h"
#include "report/text/printable.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr double kLargestSize = 1e9;

struct EdgeCommandOptions {
  InputOptions inputs;
  FrameOptions source;
  fs::path out;
  std::vector<std::string> characteristics;
  std::optional<double> certified;
  std::optional<fs::path> reference;
  double u = 0;
  bool fit_scale = false;
  bool json = false;
};

using Certificates = std::vector<std::vector<Certificate>>;  // for each image

// The characteristics that were named, or else all the sizes.
std::vector<std::size_t> chosen_sizes(const EdgeCommandOptions& options, const Plan& plan) {
  std::set<std::size_t> chosen;
  for (const std::string& name : options.characteristics) {
    const auto found = std::ranges::find(plan.characteristics, name, &CharacteristicPlan::name);
    if (found == plan.characteristics.end()) {
      throw SettingsError("--characteristic: the plan has none named {}", in_quotes(name));
    }
    if (!is_size(found->kind)) {
      throw SettingsError("the edge offset cancels in {}; use a diameter, radius or width",
                          in_quotes(name));
    }
    chosen.insert(found - plan.characteristics.begin());
  }
  for (std::size_t i = 0; options.characteristics.empty() && i < plan.characteristics.size(); ++i) {
    if (is_size(plan.characteristics[i].kind)) chosen.insert(i);
  }
  if (chosen.empty()) throw SettingsError("the plan has no diameter, radius or distance");
  return {chosen.begin(), chosen.end()};
}

Certificates certificates_of(const EdgeCommandOptions& options, const Plan& plan,
                             const FrameSource& frames) {
  const std::vector<std::size_t> sizes = chosen_sizes(options, plan);
  if (options.reference) {
    if (options.certified) throw SettingsError("give either --certified or --reference, not both");
    const ReferenceTable table(*options.reference, plan, sizes, options.u);
    Certificates all;
    for (std::size_t i = 0; i < frames.size(); ++i) all.push_back(table.of(frames.ref(i)));
    return all;
  }
  if (options.certified && sizes.size() > 1) {
    throw SettingsError("--certified is for one size, not {}: name it with --characteristic",
                        sizes.size());
  }
  std::vector<Certificate> each;
  for (const std::size_t index : sizes) {
    const CharacteristicPlan& size = plan.characteristics[index];
    const std::optional<double> value = options.certified ? options.certified : size.nominal;
    if (value && *value > 0 && *value <= kLargestSize) {
      each.push_back({index, *value, options.u});
    } else if (value || sizes.size() == 1 || !options.characteristics.empty()) {
      throw SettingsError("{} needs a certified value above 0: give --certified, or a `nominal`",
                          in_quotes(size.name));
    }
  }
  if (each.empty()) {
    throw SettingsError("no size has a `nominal`: give --characteristic and --certified");
  }
  return {frames.size(), each};
}

struct Series {
  std::vector<CertifiedSize> sizes;
  std::vector<std::string> inputs;
  Diagnostics diagnostics;
};

Series measure_series(const EdgeGauge& gauge, const Plan& plan, const FrameSource& frames,
                      const Certificates& certificates, ThreadPool& pool) {
  Series series;
  DiagnosticTally tally;
  std::set<std::uint64_t> seen;
  std::size_t next = 0;
  run_batch(
      frames.size(), pool, 1, [&](std::size_t index) { return frames.input(index); },
      [&](const InputImage& frame) {
        const std::vector<Certificate>& own = certificates[next++];
        if (!seen.insert(fingerprint(frame.image)).second) {
          tally.add({{"duplicate-frame", "a copy of an earlier image, which is left out"}});
          return;
        }
        const EdgeGauge::Reading reading = gauge.read(frame, own);

        tally.add(reading.diagnostics);
        for (std::size_t i = 0; i < own.size(); ++i) {
          series.sizes.push_back(reading.sizes[i]);
          series.inputs.push_back(fmt::format("{}: certified {} {}, u {}", reading.sizes[i].name,
                                              own[i].value, name_of(plan.unit), own[i].u));
        }
      });
  series.diagnostics = tally.summary(frames.size());
  return series;
}

// What the offset's u cannot show.
void add_cautions(const EdgeCommandOptions& options, const Calibration& before,
                  const PixelMapping& mapping, Series& series) {
  Diagnostics& diagnostics = series.diagnostics;
  if (options.u == 0)
    diagnostics.add("certificate-left-out", "left out: the certificate (--u is 0)");
  if (options.fit_scale) return;
  for (const std::string& source : mapping.left_out()) {
    diagnostics.add("taken-for-edge-offset", "left out, and so taken for edge offset: {}", source);
  }
  if (before.edge && before.edge->scale) {
    diagnostics.add("fitted-scale-dropped",
                    "the scale that was fitted with the earlier offset is gone with it");
  }
}

std::string as_json(const EdgeCommandOptions& options, const EdgeCalibration& edge,
                    const EdgeFit& fit, const Series& series) {
  const Json budget = Json::array_of(fit.budget, [](const EdgeFit::Share& share) {
    return Json::object({{"source", share.source}, {"u_px", share.u_px}});
  });
  Json json = Json::object({{"format", 1},
                            {"out", options.out.string()},
                            {"criterion", name_of(edge.criterion)},
                            {"sizes", series.sizes.size()},
                            {"offset_px", edge.offset_px},
                            {"u_px", edge.u_px},
                            {"budget", budget},
                            {"residual_px", fit.residual_px}});
  if (edge.scale) {
    json.set("pixel_size_um", edge.scale->pixel_size_um);
    json.set("u_pixel_size_um", edge.scale->u_pixel_size_um);
  }
  return with_diagnostics(std::move(json), series.diagnostics).dump() + "\n";
}

std::string as_text(const EdgeCommandOptions& options, const EdgeCalibration& edge,
                    const EdgeFit& fit, const Series& series) {
  TextTable table({{"Source"}, {"u, px", kRight}});
  for (const auto& [source, u_px] : fit.budget)
    table.add_row({source, fmt::format("{:.4f}", u_px)});
  std::string text = fmt::format(
      "Edge offset: {:+.4f} px toward the bright side, u {:.4f} px (uncalibrated: {:.4f} px)\n\n"
      "{}\nSizes measured: {}. Their root mean square miss after the fit: {:.4f} px.\n",
      std::round(edge.offset_px * 1e4) / 1e4 + 0.0,  // never -0
      edge.u_px, unknown_offset_u_px(edge.conditions), table.str(2), series.sizes.size(),
      fit.residual_px);
  if (edge.scale) {
    text += fmt::format("Pixel size: {:.7g} µm, u {:.2g} µm.\n", edge.scale->pixel_size_um,
                        edge.scale->u_pixel_size_um);
  }
  return text + fmt::format("Written to {}.\n", printable(options.out.string()));
}

int calibrate_edge(const EdgeCommandOptions& options) {
  require_range("--u", options.u, 0, kLargestSize);
  Inputs inputs = load_inputs(options.inputs);
  const Plan& plan = inputs.plan;
  FrameSource frames(options.source);
  if (options.reference) inputs.files.push_back(*options.reference);
  check_outputs("--out", {options.out}, inputs.files);
  check_outputs("--out", {options.out}, frames.files());
  const Certificates certificates = certificates_of(options, plan, frames);
  frames.capture();
  const InputImage first = frames.input(0).without_pixels();
  const Calibration before =
      calibration_to_update(options.out, first.image.width, first.image.height);
  if (options.fit_scale && (before.grid || plan.unit == Unit::kPixel || !plan.scale)) {
    throw SettingsError("--fit-scale {}",
                        before.grid ? "cannot replace the scale of the file's grid calibration"
                                    : "needs a plan with a unit of length and a rough [scale]");
  }

  ThreadPool pool(options.inputs.threads);
  const EdgeGauge gauge(plan, before, pool);
  Series series = measure_series(gauge, plan, frames, certificates, pool);
  const EdgeFit fit =
      fit_edge(series.sizes, options.fit_scale, std::max(plan.coverage, Plan{}.coverage));
  add_cautions(options, before, gauge.mapping(), series);
  EdgeCalibration edge{plan.criterion,
                       fit.offset_px,
                       fit.u_px,
                       fit.conditions,
                       plan.optics.gamma.value_or(Transfer{}),
                       std::string(name_of(plan.optics.light))};
  if (options.fit_scale) {
    const double size_um = plan.scale->pixel_size_um;
    edge.scale = {size_um * fit.scale_factor, size_um * fit.u_scale_factor};
  }
  series.inputs.push_back("plan " + options.inputs.plan.string());
  if (const std::string scale = gauge.mapping().description(); !scale.empty() && !edge.scale) {
    series.inputs.push_back(scale);
  }
  add_camera_inputs(first.tags.camera, series.inputs);
  std::ranges::move(frames.camera().lines(), std::back_inserter(series.inputs));
  edge.provenance = provenance_now(series.inputs);
  update_calibration(options.out, before.image_width, before.image_height,
                     [&](Calibration& calibration) { calibration.edge = edge; });
  print_diagnostics(series.diagnostics);
  print_output((options.json ? as_json : as_text)(options, edge, fit, series));
  return frames.cut_short() ? kExitIncomplete : kExitDone;
}

}  // namespace

Command calibrate_edge_command() {
  Command command("edge", "The edge offset, from a certified diameter or line width");
  command.footer =
      "Example: sigmaray calibrate edge dot.toml dot/ --certified 2.0003 --u 0.0001 --out "
      "camera.toml";
  auto& options = command.runs<EdgeCommandOptions>(calibrate_edge);
  add_plan_and_images(command, options.inputs, options.source);
  command.option("--out", "FILE", options.out, "The calibration file; made if missing").required();
  command.option("--u", "U", options.u, "The certified values' standard uncertainty").required();
  command.option("--certified", "VALUE", options.certified,
                 "The true size in the plan's unit (default: its `nominal`)");
  command.option("--reference", "FILE", options.reference,
                 "CSV with a row an image, and a column of true sizes for each characteristic");
  command.option("--characteristic", "NAME", options.characteristics,
                 "The size to use, where the plan has several; may be repeated");
  command.flag("--fit-scale", options.fit_scale, "Fit the pixel size too");
  command.flag("--json", options.json, "Print one JSON object in place of the text");
  return command;
}

}  // namespace sigmaray
