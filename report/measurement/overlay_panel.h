// The text beside the overlay's picture: characteristics, warnings and what U rests on.
#pragma once

#include <string>
#include <vector>

#include "inspection/result.h"
#include "report/raster/canvas.h"

namespace sigmaray::overlay {

// Grows past `picture_height` if it must, then takes more columns, and at last counts the entries
// that have no room. What U rests on is always shown.
class Panel {
 public:
  Panel(const Result& result, double ui, int picture_height);

  int width() const;
  int height() const;
  void draw(Canvas& canvas, Vec2 corner) const;

  struct Line {
    std::string text;
    TextStyle style;
  };
  using Block = std::vector<Line>;  // stays in one column

 private:
  struct Placed {
    Block block;
    Vec2 corner;
  };

  void place(Block block, double column_height);

  double ui_;
  std::vector<Placed> placed_;
  Vec2 next_;  // the corner of the next block
  double height_ = 0;
};

}  // namespace sigmaray::overlay
