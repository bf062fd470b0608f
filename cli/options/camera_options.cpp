#include "cli/options/camera_options.h"

#include "core/error.h"

namespace sigmaray {
namespace {

std::string name_from(Words words) {
  if (words[0].empty()) throw SettingsError("the name is empty");
  return words[0];
}

double positive_from(Words words) {
  double value = 0;
  parse_value(words, value);
  if (value <= 0) throw SettingsError("must be above 0, not {}", words[0]);
  return value;
}

Region region_from(Words words) {
  Region region;
  parse_value(words, region.x);
  parse_value(words.subspan(1), region.y);
  parse_value(words.subspan(2), region.width);
  parse_value(words.subspan(3), region.height);
  if (region.x < 0 || region.y < 0 || region.width < 1 || region.height < 1) {
    throw SettingsError("X and Y must be 0 or more, and W and H 1 or more");
  }
  return region;
}

Trigger trigger_from(Words words) {
  if (words[0] == "free") return Trigger::kFreeRun;
  if (words[0] == "software") return Trigger::kSoftware;
  if (words[0] == "hardware") return Trigger::kHardware;
  throw SettingsError("'{}' is not free, software or hardware", words[0]);
}

}  // namespace

CameraSettings CameraOptions::settings() const {
  if (!id && !first_given.empty()) throw SettingsError("{} needs --camera", first_given);
  if (!given.trigger_source.empty() && given.trigger != Trigger::kHardware) {
    throw SettingsError("--trigger-source needs --trigger hardware");
  }
  if (given.frames_per_second && given.trigger != Trigger::kFreeRun) {
    throw SettingsError("--fps is for a camera in free run, not a triggered one");
  }
  return given;
}

void add_camera_options(Command& command, CameraOptions& options) {
  command.options.push_back({"--camera", "ID",
                             "An IPv4 address, an id from `sigmaray cameras`, or sim",
                             [&options](Words words) { options.id = name_from(words); }});
  const auto add = [&](const char* name, const char* placeholder, const char* help,
                       const std::function<void(Words)>& store) {
    command.options.push_back({name, placeholder, help, [&options, name, store](Words words) {
                                 if (options.first_given.empty()) options.first_given = name;
                                 store(words);
                               }});
  };
  CameraSettings& given = options.given;
  add("--exposure-us", "T", "The camera's exposure time",
      [&given](Words words) { given.exposure_us = positive_from(words); });
  add("--gain-db", "G", "Its gain", [&given](Words words) { parse_value(words, given.gain_db); });
  add("--fps", "RATE", "Its frames a second, in free run",
      [&given](Words words) { given.frames_per_second = positive_from(words); });
  add("--region", "X Y W H", "The part of its sensor to read; the image's (0, 0) is then X Y",
      [&given](Words words) { given.region = region_from(words); });
  add("--pixel-format", "NAME", "Mono8, Mono10, Mono12, Mono16, Mono12p, Mono12Packed, ...",
      [&given](Words words) { given.pixel_format = name_from(words); });
  add("--trigger", "MODE", "free (the default), software or hardware",
      [&given](Words words) { given.trigger = trigger_from(words); });
  add("--trigger-source", "LINE", "The input of a hardware trigger (default: the first)",
      [&given](Words words) { given.trigger_source = name_from(words); });
}

}  // namespace sigmaray
