// Reads a CSV file of points that another machine has measured.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "inspection/points/given_points.h"

namespace sigmaray {

constexpr std::size_t kMaxPointsFileBytes = std::size_t{32} << 20;
constexpr std::size_t kMaxGivenPoints = 100'000;

struct PointsFile {
  GivenPoints points;
  std::vector<std::string> unused_columns;
};

// Throws DataError naming the file, the line and the cause.
PointsFile parse_points(std::string_view bytes, const std::string& name, const Plan& plan);

}  // namespace sigmaray
