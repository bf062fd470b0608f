// Images for OpenCV, which serves set-up work and pictures. The plugin does not link it.
#pragma once

#include <opencv2/core.hpp>

#include "core/image.h"

namespace sigmaray {

// Shares the pixels, which must not be written through it. Their rows run downward.
cv::Mat as_mat(const ImageView& image);

// Each pixel is the mean of `factor` x `factor`. The last row and column fill up the edge's
// squares.
cv::Mat binned(const cv::Mat& image, int factor);

}  // namespace sigmaray
