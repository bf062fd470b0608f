// The table of `calibrate edge --reference`: a row an image, and a column a characteristic.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "acquisition/files/image_file.h"
#include "calib_fit/edge_gauge.h"

namespace sigmaray {

class ReferenceTable {
 public:
  // Reads the columns named after these of the plan's characteristics. Throws SettingsError.
  ReferenceTable(const std::filesystem::path& file, const Plan& plan,
                 const std::vector<std::size_t>& characteristics, double u);

  // Throws SettingsError if no row with a value names the image.
  const std::vector<Certificate>& of(const ImageRef& image) const;

 private:
  std::string name_;
  std::map<std::string, std::vector<Certificate>> rows_;
};

}  // namespace sigmaray
