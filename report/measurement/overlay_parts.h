// What surrounds the overlay's marks: the elements' names, the legend and the panel of text.
#pragma once

#include <string>
#include <vector>

#include "inspection/result.h"
#include "report/raster/backdrop.h"
#include "report/raster/canvas.h"

namespace sigmaray::overlay {

// Puts each element's name at the end of one of its rays, where it hides the least.
void draw_labels(Canvas& canvas, const Result& result, const Viewport& viewport, double ui);

// In units of layout.
constexpr int kLegendWidth = 760;
constexpr int kLegendHeight = 76;

// Spans the u of the points that were used. It is logarithmic, so that a few poor points do not
// give all others one colour.
struct UncertaintyScale {
  double low = 0;
  double high = 0;  // 0 where no point has a u

  static UncertaintyScale of(const Result& result);
  Colour colour(double u) const;
};

void draw_legend(Canvas& canvas, Vec2 corner, const UncertaintyScale& scale, Unit unit, double ui);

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
