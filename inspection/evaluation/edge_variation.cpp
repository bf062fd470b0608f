#include "inspection/evaluation/edge_variation.h"

#include <algorithm>
#include <cmath>

#include "core/transformed.h"

namespace sigmaray {
namespace {

// Derived: how much a clipped edge's offset, which feels it most, changes under a backlight that is
// sold as even to ±10 %.
constexpr double kVaryingShare = 0.085;

// Adds errors that move a stretch of points toward the bright side.
class VariationAdder {
 public:
  VariationAdder(const Projection& projection, MachinePoints& points, std::size_t first,
                 std::size_t count)
      : projection_(&projection), points_(&points), first_(first), count_(count) {}

  void add(const auto& shift_px_of) const {
    const auto origins = std::span<const PointOrigin>(points_->origins).subspan(first_, count_);
    points_->measurement.problem.common.push_back(
        {.source = ErrorSource::kEdgeVariation,
         .first = first_,
         .shifts = transformed(origins, [&](const PointOrigin& origin) {
           return projection_->of_shift(shift_px_of(origin) * origin.to_bright());
         })});
  }

 private:
  const Projection* projection_;
  MachinePoints* points_;
  std::size_t first_;
  std::size_t count_;
};

void add_own_variation(const VariationAdder& adder, const PointOrigin& any) {
  const EdgeOffset& offset = *any.offset;
  const Shape& fit = any.element().fit_px;
  const double varying_px = kVaryingShare * offset.size_px;
  adder.add([&](const PointOrigin&) { return kVaryingShare * offset.u_px; });
  for (const std::vector<double>& wave_px : offset.waves_px)
    adder.add([&](const PointOrigin& origin) { return wave_px[origin.index().ray]; });
  if (fit.kind == ShapeKind::kLine) {
    // A slope and a bow, of full size on a line that spans the image.
    const double half_field_px = std::max(norm(any.view->centre_px()),
                                          norm(any.element().rays.front().origin_px - fit.centre));
    for (const int power : {1, 2}) {
      adder.add([&](const PointOrigin& origin) {
        return varying_px *
               std::pow(dot(origin.position_px() - fit.centre, fit.direction) / half_field_px,
                        power);
      });
    }
  }
  // Light changes smoothly, so shorter waves are weaker.
  for (int order = 1; fit.kind == ShapeKind::kCircle && order <= 3; ++order) {
    for (const Vec2 phase : {Vec2{1, 0}, Vec2{0, 1}}) {
      adder.add([&](const PointOrigin& origin) {
        Vec2 wave = phase;
        for (int turn = 0; turn < order; ++turn) wave = rotated(wave, origin.direction());
        return varying_px / order * wave.x;
      });
    }
  }
}

}  // namespace

void add_edge_variation(const Projection& projection, MachinePoints& points) {
  const std::span<const PointOrigin> all = points.origins;
  const VariationAdder everywhere(projection, points, 0, all.size());
  for (const Vec2 tilt : {Vec2{1, 0}, Vec2{0, 1}}) {
    everywhere.add([&](const PointOrigin& origin) {
      return kVaryingShare * origin.offset->size_px * dot(tilt, origin.to_bright());
    });
  }
  for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
    while (end < all.size() && all[end].offset == all[first].offset) ++end;
    if (all[first].element().failure.empty())
      add_own_variation({projection, points, first, end - first}, all[first]);
  }
}

}  // namespace sigmaray
