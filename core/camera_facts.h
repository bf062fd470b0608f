// Which camera took an image and how it was set, as far as that decides whether a calibration or a
// model still applies.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>

namespace sigmaray {

// Names and values. A name has several values where they come from several series.
using CameraFacts = std::set<std::pair<std::string, std::string>>;

enum class FactKind {
  kSensor,  // the camera itself, and the size of its pixels
  kRegion,  // which part of the sensor the image shows
  kGain,
};

// The plan's gamma, in sessions that were measured with one.
constexpr const char* kDeclaredGammaFact = "declared_gamma";

// Those of a camera's settings that are of any of these kinds.
CameraFacts facts_among(const std::map<std::string, std::string>& settings);
// The same, with the image's size.
CameraFacts facts_of_image(std::map<std::string, std::string> settings, int width, int height);

// For example "serial is 17, not 12". Empty where they agree, or where either is silent.
std::string difference_in(const std::set<FactKind>& kinds, const CameraFacts& stored,
                          const CameraFacts& now);

}  // namespace sigmaray
