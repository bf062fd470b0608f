// A grey image as the background of a picture.
#pragma once

#include "core/image.h"
#include "report/raster/canvas.h"

namespace sigmaray {

// Where an image lies on a canvas. Whole factors keep the camera's pixels visible as they are.
struct Viewport {
  Box box;
  int enlarge = 1;
  int reduce = 1;

  double zoom() const { return static_cast<double>(enlarge) / reduce; }
  Vec2 canvas_from_image(Vec2 point_px) const {
    return Vec2{1.0 * box.left, 1.0 * box.top} + zoom() * (point_px + Vec2{0.5, 0.5});
  }
  void move_to(int left, int top) { box = {left, top, left + box.width(), top + box.height()}; }
};

// At the canvas's origin. Small images grow to about 1500 x 1100; those beyond 2600 a side shrink.
// Throws DataError for an empty image.
Viewport viewport_for(const ImageView& image);

// Stretches the grey values, whatever their depth, over a range that leaves colours legible.
void draw_backdrop(Canvas& canvas, const ImageView& image, const Viewport& viewport);

}  // namespace sigmaray
