// Which of the edges that an element's rays cross is the element. It is chosen for the whole
// contour, so polarities and rims are never mixed.
#pragma once

#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "edge/ray_edge.h"
#include "inspection/contour/search_rays.h"

namespace sigmaray {

struct Contour {
  std::string failure = "not searched";  // empty when found
  Polarity polarity = Polarity::kAuto;   // as found
  std::vector<EdgeHint> hints;           // one a ray, also after a failure
  Diagnostics diagnostics;
};

// A rough `noise` will do.
Contour find_contour(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                     const SearchRays& laid, ThreadPool& pool);

}  // namespace sigmaray
