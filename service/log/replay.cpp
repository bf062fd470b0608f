#include "service/log/replay.h"

#include <fstream>
#include <nlohmann/json.hpp>

#include "acquisition/files/image_file.h"
#include "core/error.h"
#include "core/files.h"
#include "core/text.h"
#include "knowledgebase/storage/scatter_encoding.h"
#include "report/measurement/result_json.h"
#include "service/log/log_format.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;
using Value = nlohmann::json;

template <typename T>
std::optional<T> optional_at(const Value& object, const char* key) {
  return object.contains(key) ? std::optional(object.at(key).get<T>()) : std::nullopt;
}

std::string read_stored(const fs::path& folder, const std::string& name, const char* extension) {
  if (name.empty() || name.find_first_not_of("0123456789abcdef") != std::string::npos) {
    throw DataError("{} is not the name of a file of the log", in_quotes(name));
  }
  const fs::path file = folder / (name + extension);
  std::string bytes = read_file(file, kMaxImageFileBytes);
  if (name_for_content(bytes) != name) {
    throw DataError("{}: has changed since it was logged", file.string());
  }
  return bytes;
}

Levels read_levels(const Value& json) {
  const Levels levels{json.at("white"), json.at("quantum")};
  if (levels.quantum < 1 || levels.white < levels.quantum || levels.white > 65535) {
    throw DataError("{} are not the levels of a camera", json.dump());
  }
  return levels;
}

CameraNoise read_noise(const Value& json) {
  const auto source = std::ranges::find(kNoiseSourceNames, json.at("source").get<std::string>());
  if (source == kNoiseSourceNames.end()) throw DataError("its noise is from an unknown source");
  CameraNoise noise{{{}, json.at("correlation_x"), json.at("correlation_y")},
                    read_levels(json.at("levels")),
                    static_cast<NoiseSource>(source - kNoiseSourceNames.begin()),
                    json.at("description"),
                    optional_at<double>(json, "texture")};
  for (const Value& knot : json.at("knots")) noise.curve.knots.push_back({knot.at(0), knot.at(1)});
  for (const Value& knot : json.value("floor", Value::array())) {
    noise.floor.knots.push_back({knot.at(0), knot.at(1)});
  }
  if (noise.curve.knots.empty()) throw DataError("its noise curve is empty");
  return noise;
}

Parameters read_parameters(const Value& json) {
  Parameters parameters;
  for (const auto& [name, value] : json.at("parameters").items()) {
    parameters[name] = value.is_string() ? std::strtod(value.get<std::string>().c_str(), nullptr)
                                         : value.get<double>();
  }
  return parameters;
}

NoiseFrameScatter read_scatter(const Value& json) {
  NoiseFrameScatter scatter{.rows = {json.at("row_sd_grey"), json.at("row_share")},
                            .own_ratio = json.at("own_ratio"),
                            .description = json.at("description"),
                            .left_out = json.at("left_out")};
  Parameters parameters = read_parameters(json);
  take_scatter(parameters, scatter.frame_errors, scatter.drift, scatter.observed);
  return scatter;
}

Model read_model(const Value& json) {
  const bool fitted = json.at("criterion").get<std::string>() == name_of(Criterion::kProfileFit);
  Model model{
      .setup = {json.at("type"), fitted ? Criterion::kProfileFit : Criterion::kDynamicThreshold,
                json.at("feature_version"), json.at("bits")},
      .version = json.at("version"),
      .kind = json.at("kind"),
      .date = json.at("date"),
      .sessions = json.at("sessions").get<std::vector<std::int64_t>>()};
  if (std::ranges::count(kModelKinds, model.kind) == 0 ||
      !set_parameters(read_parameters(json), model)) {
    throw DataError("its model is from another version of Sigmaray");
  }
  return model;
}

Inspector read_setup(const Value& json, ThreadPool& pool) {
  MeasurementContext context{.kb = json.value("kb", "")};
  if (json.contains("noise")) context.noise = read_noise(json.at("noise"));
  if (json.contains("scatter")) context.scatter = read_scatter(json.at("scatter"));
  if (json.contains("model")) context.model = read_model(json.at("model"));
  if (const auto file = json.find("calibration"); file != json.end()) {
    context.calibration =
        parse_calibration(file->at("text").get<std::string>(), file->at("name").get<std::string>());
  }
  return {parse_plan(json.at("plan").get<std::string>(), "the logged plan"), std::move(context),
          pool};
}

Diagnostics read_diagnostics(const Value& list) {
  Diagnostics all;
  for (const Value& json : list) {
    const auto code = DiagnosticCode::named(json.at("code").get<std::string>());
    all.emplace_back(code.value_or(DiagnosticCode("logged-warning")), json.at("text"),
                     json.at("subject").get<std::string>());
  }
  return all;
}

InputImage read_input(const fs::path& folder, const Value& json) {
  const std::string name = json.at("image");
  Image image = decode_frame(read_stored(folder / kLogImages, name, ".png"), name + ".png").image;
  image.levels = read_levels(json.at("levels"));
  InputImage input =
      InputImage::owning({json.at("name"), std::move(image),
                          read_diagnostics(json.value("diagnostics", Value::array()))});
  input.temperature_c = optional_at<double>(json, "temperature_c");
  input.trials = optional_at<int>(json, "trials");
  if (const auto stage = json.find("stage"); stage != json.end())
    input.stage = Vec2{stage->at(0), stage->at(1)};
  if (json.contains("camera")) json.at("camera").get_to(input.tags.camera);
  if (const auto shape = json.find("pixel_shape"); shape != json.end()) {
    input.tags.pixel_shape =
        PixelShape{shape->at("aspect"), optional_at<double>(*shape, "width_um")};
  }
  return input;
}

Result measure_again(const fs::path& folder, const Value& logged, const Inspector& inspector) {
  std::vector<InputImage> inputs;
  for (const Value& json : logged) inputs.push_back(read_input(folder, json));
  return inspector.measure(inputs);
}

// Members that only `now` has are later additions to the result, and no difference.
std::string first_difference(const Value& logged, const Value& now, const std::string& path) {
  if (logged == now) return {};
  if (!logged.is_structured() || logged.type() != now.type()) {
    return fmt::format("{} was {} and is now {}", path, logged.dump(), now.dump());
  }
  if (logged.is_array() && logged.size() != now.size()) {
    return fmt::format("{} had {} items and now has {}", path, logged.size(), now.size());
  }
  for (const auto& [key, value] : logged.items()) {
    const std::string inner = path.empty() ? key : fmt::format("{}.{}", path, key);
    if (now.is_object() && !now.contains(key)) return inner + " is now missing";
    std::string found =
        first_difference(value, now.is_array() ? now.at(std::stoul(key)) : now.at(key), inner);
    if (!found.empty()) return found;
  }
  return {};
}

// What other draws leave to compare of the logged characteristics. A value or a U is left out where
// it agrees: a value to a thousandth of U, and a U as far as it can. A U scatters by about
// 1/√trials of itself, so six times that is four standard deviations of a difference.
Value comparable(const Value& logged, const Value& now) {
  const double noise = 6 / std::sqrt(logged.at("trials").get<double>());
  Value all = Value::array();
  for (const Value& item : logged.at("characteristics")) {
    const Value& other = now.at("characteristics").at(all.size());
    const auto near = [&](const char* key, double share) {
      return std::abs(item.value(key, 0.0) - other.value(key, 0.0)) <=
             share * other.value("U", 0.0);
    };
    Value& kept = all.emplace_back(Value::object());
    for (const char* key : {"name", "status", "decision"}) {
      if (item.contains(key)) kept[key] = item[key];
    }
    for (const auto& [key, share] : {std::pair{"value", 1e-3}, {"U", noise}}) {
      if (item.contains(key) && !near(key, share)) kept[key] = item[key];
    }
  }
  return all;
}

// The camera's settings, and warnings that are not raised again, carry over.
std::string compare(Value logged, bool other_draws, Result& result) {
  for (const Value& each : logged.at("warnings")) {
    const std::string warning = each;
    if (std::ranges::count(result.diagnostics, warning, &Diagnostic::text) == 0)
      result.diagnostics.add("logged-warning", "{}", warning);
  }
  if (logged.contains("camera")) logged.at("camera").get_to(result.camera);
  if (!logged.contains("characteristics")) return "the logged result has no characteristics";
  for (const char* key : {"elapsed_ms", "number", "version", "warnings", "diagnostics"})
    logged.erase(key);
  const Value now = Value::parse(format_json(result));
  if (other_draws) logged = {{"characteristics", comparable(logged, now)}};
  return first_difference(logged, now, "");
}

void check_format(const std::string& first_line, const fs::path& file) {
  const std::string start = fmt::format("{}{},", kLogEntryStart, kLogFormat);
  if (first_line.starts_with(start) || start.starts_with(first_line)) return;
  if (first_line.starts_with(kLogEntryStart)) {
    throw SettingsError("{}: is from a newer Sigmaray; this one reads format {}", file.string(),
                        kLogFormat);
  }
  if (file.filename() != kLogEntries) throw SettingsError("{}: is not a result log", file.string());
}

}  // namespace

ReplaySummary replay_log(const fs::path& log, ThreadPool& pool,
                         const std::function<void(const Replayed&)>& report) {
  std::error_code ignored;
  const fs::path file = fs::is_directory(log, ignored) ? log / kLogEntries : log;
  std::ifstream stream;
  if (fs::is_regular_file(file, ignored)) stream.open(file, std::ios::binary);
  if (!stream.is_open()) {
    throw SettingsError("{}: cannot be read; give the folder of `sigmaray serve --log`",
                        file.string());
  }
  ReplaySummary summary;
  std::optional<Inspector> inspector;
  std::string setup;
  bool other_draws = false;
  std::string line;
  for (std::size_t number = 1; std::getline(stream, line); ++number) {
    if (number == 1) check_format(line, file);
    if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
    const Value entry = Value::parse(line, nullptr, false);
    summary.torn = entry.is_discarded() && stream.eof();
    if (summary.torn) break;
    Replayed replayed{.entry = number, .result = {.image = file.string()}};
    try {
      if (entry.at("sigmaray_log") != kLogFormat) throw DataError("is of another format");
      const Value& inputs = entry.at("shots");
      if (!inputs.at(0).contains("image")) {
        ++summary.without_images;
        continue;
      }
      replayed.time = entry.at("time");
      replayed.result.image = inputs.at(0).at("name");
      if (const std::string name = entry.at("setup"); !inspector || name != setup) {
        const Value json =
            Value::parse(read_stored(file.parent_path() / kLogSetups, name, ".json"));
        inspector = read_setup(json, pool);
        other_draws = json.value("draws", 1) != kDrawsRevision;
        setup = name;
      }
      Result result = measure_again(file.parent_path(), inputs, *inspector);
      replayed.other_draws = other_draws;
      replayed.difference = compare(entry.at("result"), other_draws, result);
      replayed.result = std::move(result);
    } catch (const Error& error) {
      replayed.result.error = fmt::format("entry {}: {}", number, error.what());
    } catch (const Value::exception&) {
      replayed.result.error = fmt::format("entry {} is damaged", number);
    }
    if (!replayed.result.error.empty()) {
      ++summary.failed;
    } else {
      ++(replayed.is_same() ? summary.same : summary.different);
    }
    report(replayed);
  }
  if (stream.bad()) throw DataError("{}: reading failed part of the way", file.string());
  return summary;
}

}  // namespace sigmaray
