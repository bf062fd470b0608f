// The files of a result log; docs/production/service.md describes them, and replay.cpp reads them.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "service/log/result_log.h"

namespace sigmaray {

constexpr int kLogFormat = 1;
constexpr std::string_view kLogEntries = "log.jsonl";
constexpr std::string_view kLogSetups = "setups";
constexpr std::string_view kLogImages = "images";
// Raised when the same seed gives other trials or intervals than before. A setup without `draws`
// has 1.
constexpr int kDrawsRevision = 4;
// Every entry starts so, followed by its format.
constexpr std::string_view kLogEntryStart = R"({"sigmaray_log":)";

// What setups and images are named by.
std::string name_for_content(std::string_view bytes);

// The plan and its context, as JSON.
std::string format_setup(const Inspector& inspector);

// One line, with its end. `images` has a name for each input, or is empty.
std::string format_entry(std::chrono::system_clock::time_point time, const std::string& setup,
                         const std::vector<InputImage>& inputs,
                         const std::vector<std::string>& images, std::string_view result_json);

}  // namespace sigmaray
