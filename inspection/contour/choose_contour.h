// Which of the edges that an element's rays cross is the element. It is chosen for the whole
// contour, so polarities and rims are never mixed.
//
// Assumes: the element has its planned shape, within the search range.
// Valid: where a quarter of the rays in the image meet it with enough contrast; otherwise it fails.
//   It yields to a contour that over twice as many meet. Very coarse texture can pass for a short
//   line.
// Source: our own; test suite Contour.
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
