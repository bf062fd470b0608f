// Groups images that arrive one by one into parts: one image for each of the plan's views.
#pragma once

#include <utility>
#include <vector>

#include "inspection/input_image.h"

namespace sigmaray {

class ViewAssembler {
 public:
  // Returns the part's images once this one completes them, and none before. An image that could
  // not be read keeps its place, so that its part fails and no other.
  std::vector<InputImage> add(InputImage image, std::size_t views) {
    held_.push_back(std::move(image));
    return held_.size() < views ? std::vector<InputImage>() : std::exchange(held_, {});
  }

  std::size_t held() const { return held_.size(); }
  void clear() { held_.clear(); }

 private:
  std::vector<InputImage> held_;
};

}  // namespace sigmaray
