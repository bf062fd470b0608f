#include "inspection/frame_faults/faulty_lines.h"

#include <map>

#include "core/statistics.h"
#include "core/transformed.h"
#include "inspection/frame_faults/sharpness.h"

namespace sigmaray {
namespace {

constexpr double kMinShareOfPoints = 0.05;
constexpr double kMinShareOfContrast = 0.03;
constexpr double kMinEffect = 0.012;  // the two shares' product; it moves a fit by about 0.03 px
constexpr double kSharpnessMargin = 2.2;
constexpr double kMinDrawnShare = 0.12;  // of the contrast; less may be a clipped overshoot
constexpr double kPlainSpikeInSd = 5;
constexpr double kMinReversal = 0.45;   // of the range beside it
constexpr double kMinOvershoot = 0.17;  // of the contrast; collimated light gives up to 0.15
constexpr int kLineMargin = 6;
constexpr int kLineSamples = 24;

constexpr double kPlateauGrey = 2;

// The stretch of a column or row that lies in the points' windows.
struct Crossed {
  double from = HUGE_VAL;
  double to = -HUGE_VAL;
  double points = 0;
  double contrast = 0;  // summed over them
};

std::map<int, Crossed> lines_crossed(const ElementPoints& points, bool columns) {
  const auto across_first = [&](Vec2 place) { return columns ? place : Vec2{place.y, place.x}; };
  std::map<int, Crossed> lines;
  for (std::size_t ray = 0; ray < points.planned(); ++ray) {
    const RayEdge& edge = points.edges[ray];
    const Vec2 direction = across_first(points.rays[ray].direction);
    if ((edge.status != RayStatus::kOk && edge.status != RayStatus::kOutlier) ||
        std::abs(direction.x) < 2 * std::abs(direction.y))
      continue;
    const Vec2 place = across_first(points.position_px(ray));
    const int half = edge.threshold.window.size / 2 + 1;
    for (int k = -half; k <= half; ++k) {
      Crossed& line = lines[static_cast<int>(std::lround(place.x)) + k];
      line = {std::min(line.from, place.y), std::max(line.to, place.y), line.points + 1,
              line.contrast + edge.threshold.reading.max - edge.threshold.reading.min};
    }
  }
  return lines;
}

// A fault in the middle of a slope makes the edge look sharp. Its two neighbours still tell the
// blur, by erf(x)² ≈ 1 − exp(−4x²/π). It is 0 where they do not both lie on the slope.
double blur_beside(const std::array<double, 5>& near, double range) {
  constexpr double kOnSlope = 0.04;
  const double rise = (near[3] - near[1]) / range;
  const double sign = std::copysign(1.0, rise);
  if (!(std::min(sign * (near[1] - near[0]), sign * (near[4] - near[3])) > kOnSlope * range) ||
      std::abs(rise) < 0.3)
    return 0;
  return std::sqrt(-2 / (std::numbers::pi * std::log(1 - square(rise))));
}

struct LineCheck {
  const ImageView* image = nullptr;
  const GreyNoise* noise = nullptr;
  bool columns = true;
  double blur_px = 0;
  double core = 1;  // the share of a blur that is its steep middle

  double grey(int line, int along) const {
    return (columns ? image->at(line, along) : image->at(along, line)) *
           image->levels.grey_per_value();
  }

  // Sharpening would undershoot on the dark side too.
  bool overshoots_alone(int line, int along) const {
    const int way = grey(line + 2, along) > grey(line - 2, along) ? 1 : -1;
    const double bright = std::max(grey(line + way, along), grey(line + 2 * way, along));
    const double dark = grey(line - kLineMargin * way, along);
    const double noise_sd = std::sqrt(noise->variance(dark));
    double darkest = dark;
    for (int k = 1; k < kLineMargin; ++k) darkest = std::min(darkest, grey(line - k * way, along));
    return grey(line, along) - bright > kMinOvershoot * (bright - dark) && darkest > 0 &&
           dark - darkest < 4 * noise_sd;
  }

  // The spike at one pixel, or 0 where the lens explains it.
  double spike_at(int line, int along, double least) const {
    std::array<double, 5> near{};
    for (int k = 0; k < 5; ++k) near[k] = grey(line + k - 2, along);
    const double spike = spike_of(near);
    if (std::abs(spike) < least) return 0;
    const auto [low, high] = std::minmax(
        {grey(line - 3, along), near[0], near[1], near[3], near[4], grey(line + 3, along)});
    // A slope that turns back this far, or overshoots on its bright side alone, is no blurred edge.
    const double side = std::copysign(1.0, spike);
    const double reversal =
        std::min(std::max(side * (near[2] - near[0]), side * (near[2] - near[1])),
                 std::max(side * (near[2] - near[3]), side * (near[2] - near[4])));
    if (reversal > kMinReversal * (high - low) || overshoots_alone(line, along)) return spike;
    const auto level = [&](int a, int b) { return std::abs(near[a] - near[b]) <= kPlateauGrey; };
    const bool clipping_corner = (level(0, 1) && level(1, 2)) || (level(2, 3) && level(3, 4));
    const double optical =
        kSharpnessMargin *
        largest_optical_spike(core * std::max(blur_px, blur_beside(near, high - low))) *
        (high - low);
    return clipping_corner || std::abs(spike) < optical ? 0 : spike;
  }

  // The line's mean departure, or 0 where it is sound.
  double fault(int line, const Crossed& crossed, double least) const {
    const int length = columns ? image->height : image->width;
    if (line < kLineMargin || line + kLineMargin >= (columns ? image->width : image->height) ||
        length < kLineSamples)
      return 0;
    const double span = std::clamp(crossed.to - crossed.from, kLineSamples - 1.0, length - 1.0);
    const double first = std::clamp((crossed.from + crossed.to - span) / 2, 0.0, length - 1 - span);
    std::array<int, kLineSamples> places{};
    for (int k = 0; k < kLineSamples; ++k)
      places[k] = static_cast<int>(first + span * k / (kLineSamples - 1));
    const double drawn =
        drawn_line(line, places, kMinDrawnShare * crossed.contrast / crossed.points);
    return std::max(drawn, spiked_line(line, places, least));
  }

  // Most of its pixels must lean one way, or a third far beyond the noise, as in a dashed line.
  double spiked_line(int line, std::span<const int> places, double least) const {
    std::array<int, 2> leaning{};
    std::array<int, 2> plain{};
    std::array<double, 2> sums{};
    for (const int along : places) {
      const double spike = spike_at(line, along, least);
      if (spike == 0) continue;
      const double in_sd = std::abs(spike) / std::sqrt(2 * noise->variance(grey(line, along)));
      const std::size_t side = spike > 0 ? 1 : 0;
      if (in_sd < 1) continue;
      ++leaning[side];
      plain[side] += in_sd > kPlainSpikeInSd && std::abs(spike) > 3 * least ? 1 : 0;
      sums[side] += std::abs(spike);
    }
    const std::size_t side = leaning[1] > leaning[0] ? 1 : 0;
    return 4 * leaning[side] >= 3 * kLineSamples || 3 * plain[side] >= kLineSamples
               ? sums[side] / leaning[side]
               : 0;
  }

  // A drawn line of up to three pixels has no noise, while the image on both sides of it has.
  double drawn_line(int line, std::span<const int> places, double least) const {
    const double own = grey(line, places[0]);
    if (std::ranges::any_of(places, [&](int along) { return grey(line, along) != own; })) return 0;
    double nearest = HUGE_VAL;
    for (const int beside : {line - 3, line + 3}) {
      std::vector<double> greys =
          transformed(places, [&](int along) { return grey(beside, along); });
      if (sample_variance(greys) < 3 * noise->rounding) return 0;
      nearest = std::min(nearest, std::abs(median(std::move(greys)) - own));
    }
    return nearest > least ? nearest : 0;
  }
};

}  // namespace

Diagnostics find_faulty_lines(const ImageView& image, const GreyNoise& noise,
                              const ElementPoints& points, const std::optional<EdgeShape>& shape) {
  Diagnostics found;
  if (!points.failure.empty()) return found;
  // Diffraction's tails widen the fitted blur, by about a sixth where they lower `odd` by 0.04.
  const double core = shape ? 1 + 4 * std::clamp(shape->odd[0] - 2 * shape->noise, -0.06, 0.0) : 1;
  for (const bool columns : {true, false}) {
    const LineCheck check{&image, &noise, columns, points.blur_px, core};
    std::pair<double, int> worst;
    for (const auto& [line, crossed] : lines_crossed(points, columns)) {
      const double share = crossed.points / static_cast<double>(points.planned());
      if (share < kMinShareOfPoints) continue;
      const double least =
          std::max(kMinShareOfContrast, kMinEffect / share) * crossed.contrast / crossed.points;
      worst = std::max(worst, {check.fault(line, crossed, least), line});
    }
    if (worst.first == 0) continue;
    found.add_about(
        points.name, "faulty-line",
        "{} {} of the image is {:.0f} grey levels off its neighbours, which shifts this edge; move "
        "the part away from it, or switch off what is drawn into the image",
        columns ? "column" : "row", worst.second, worst.first);
  }
  return found;
}

}  // namespace sigmaray
