// How a frame's errors and observed scatter are stored among a model's parameters, and a session's
// values among its settings. All are optional, and files that lack them are read as before.
#pragma once

#include "knowledgebase/storage/encoding.h"

namespace sigmaray {

// Removes and returns it; 0 where it is missing.
double take_number(Parameters& parameters, const std::string& name);

void add_scatter(const FrameErrors& each_frame, const FrameErrors& drift,
                 const ObservedScatters& observed, Parameters& parameters);
// Removes what it reads.
void take_scatter(Parameters& parameters, FrameErrors& each_frame, FrameErrors& drift,
                  ObservedScatters& observed);

std::map<std::string, std::string> settings_of(const std::map<std::string, ValueSeries>& values);
// Removes what it reads.
std::map<std::string, ValueSeries> take_values(std::map<std::string, std::string>& settings);

}  // namespace sigmaray
