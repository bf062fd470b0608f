// A libFuzzer target for each parser, chosen by the environment variable SIGMARAY_FUZZ.
// A parser may refuse its input with an Error; anything else that it throws is a finding.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>

#include "acquisition/files/image_file.h"
#include "acquisition/files/tone_curve.h"
#include "budget/budget.h"
#include "budget/units/unit_symbols.h"
#include "calib/calibration.h"
#include "core/error.h"
#include "core/files.h"
#include "core/formats/json.h"
#include "core/formats/toml.h"
#include "inspection/points/points_file.h"
#include "knowledgebase/storage/encoding.h"
#include "service/api/arguments.h"
#include "service/http/guards.h"
#include "service/log/log_format.h"
#include "service/log/replay.h"
#include "service/watch/watch_ledger.h"

namespace sigmaray {
namespace {

void image(std::string_view bytes) {
  // In a PNG file, checksums and compression would keep changes from a profile.
  for (const auto& transfer : {transfer_of_profile(bytes), transfer_of_png(bytes)}) {
    if (transfer && !(transfer->gamma >= 0.1 && transfer->gamma <= 10)) std::abort();
  }
  const Image image = decode_frame(bytes, "image").image;
  if (std::ssize(image.pixels) != std::int64_t{image.width} * image.height) std::abort();
  if (std::ranges::max(image.pixels) > image.levels.white) std::abort();
}

void plan(std::string_view bytes) {
  TomlValue::parse(bytes, "plan").to_json().dump();
  parse_plan(bytes, "plan",
             std::array{PlanUse::kImages, PlanUse::kPoints, PlanUse::kForecast}[bytes.size() % 3]);
}

void calibration(std::string_view bytes) {
  const std::string written = format_calibration(parse_calibration(bytes, "calibration"));
  if (format_calibration(parse_calibration(written, "calibration")) != written) std::abort();
}

Plan points_plan(std::string_view unit, bool with_line) {
  std::string text = fmt::format(R"(unit = "{}"
trials = 100
[[element]]
name = "c"
kind = "circle"
)",
                                 unit);
  for (const char* kind : {"diameter", "roundness", "x"})
    text += fmt::format("[[characteristic]]\nname = '{0}'\nkind = '{0}'\nof = 'c'\n", kind);
  if (with_line) {
    text += "[[element]]\nname = 'l'\nkind = 'line'\n";
    text += "[[characteristic]]\nname = 'd'\nkind = 'distance'\nof = ['c', 'l']\n";
  }
  try {
    return parse_plan(text, "plan", PlanUse::kPoints);
  } catch (const Error&) {
    std::abort();  // it would pass for a refusal of each input
  }
}

// The first part is evaluated too, as missed and repeated points and the plane are found there.
void points(std::string_view bytes) {
  static const std::array plans{points_plan("mm", false), points_plan("px", false),
                                points_plan("mm", true)};
  static ThreadPool pool(1);
  for (const Plan& each : plans) {
    try {
      const GivenPoints given = parse_points(bytes, "points", each).parts.at(0).by_element(each);
      for (const GivenPoint& point : given[0]) {
        if (!std::isfinite(norm(point.position)) || std::isinf(point.z)) std::abort();
      }
      evaluate_given(each, given, {}, pool);
    } catch (const DataError&) {
      continue;  // another plan may take the file
    }
  }
}

// The same bytes also serve as a unit, which mutations of a whole file seldom reach.
void budget(std::string_view bytes) {
  if (const auto unit = parse_unit(bytes); unit && !std::isnormal(unit->size)) std::abort();
  parse_budget(bytes, "budget");
}

// A line for the target and for each header, then the body.
void request(std::string_view bytes) {
  const auto line = [&bytes] {
    const std::string_view text = bytes.substr(0, bytes.find('\n'));
    bytes.remove_prefix(std::min(bytes.size(), text.size() + 1));
    return text;
  };
  static const Guards guards({.token = "secret"});
  RequestHead head{"POST", std::string(line())};
  for (const char* name : {"host", "origin", "cookie", "authorization"}) {
    if (const std::string_view value = line(); !value.empty()) head.add(name, value);
  }
  try {
    Request admitted = guards.admit(head, 1).request;
    admitted.body = bytes;
    const Arguments arguments(admitted, true, {"x", "y"});
    arguments.real("x", 0, 9);
    arguments.whole("y", 0, 9);
    arguments.flag("y");
  } catch (const Refusal& refusal) {
    if (refusal.status / 100 != 4) std::abort();
  }
}

void observations(std::string_view bytes) {
  feature_order(bytes);
  decode(bytes, feature_order(feature_names()));
}

// For parsers that read files; scripts/fuzz puts the log's images there.
std::filesystem::path scratch_folder() {
  const char* folder = std::getenv("SIGMARAY_FUZZ_FOLDER");
  if (folder == nullptr) std::abort();
  return folder;
}

// A line for the setup, then the entries, in which SETUP stands for the setup's name.
void result_log(std::string_view bytes) {
  constexpr std::string_view kMark = "SETUP";
  const std::string_view setup = bytes.substr(0, bytes.find('\n') + 1);
  const std::string name = name_for_content(setup);
  std::string entries(bytes.substr(setup.size()));
  for (auto at = entries.find(kMark); at != std::string::npos; at = entries.find(kMark, at)) {
    entries.replace(at, kMark.size(), name);
  }
  const std::filesystem::path setups = scratch_folder() / kLogSetups;
  std::filesystem::remove_all(setups);
  std::filesystem::create_directory(setups);
  write_file_atomically(setups / (name + ".json"), setup);
  write_file_atomically(scratch_folder() / kLogEntries, entries);
  ThreadPool pool;
  replay_log(scratch_folder(), pool, [](const Replayed&) {});
}

void ledger(std::string_view bytes) {
  write_file_atomically(scratch_folder() / ".sigmaray-watch", bytes);
  const WatchLedger loaded(scratch_folder());
}

using Parser = void (*)(std::string_view);

Parser chosen_parser() {
  const std::map<std::string_view, Parser> all{
      {"image", image},   {"plan", plan},       {"calibration", calibration},   {"points", points},
      {"budget", budget}, {"request", request}, {"observations", observations}, {"log", result_log},
      {"ledger", ledger}};
  const char* name = std::getenv("SIGMARAY_FUZZ");
  return all.at(name != nullptr ? name : "image");
}

}  // namespace
}  // namespace sigmaray

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const sigmaray::Parser parse = sigmaray::chosen_parser();
  try {
    parse({data, size});
  } catch (const sigmaray::Error&) {
    return 0;
  }
  return 0;
}
