#include "inspection/alignment/locate_peaks.h"

#include <algorithm>

#include "core/transformed.h"
#include "edge/rays.h"

namespace sigmaray {
namespace {

constexpr int kTileCells = 256;
constexpr int kSamplesAcrossCell = 4;
constexpr int kMaxRadii = 24;
constexpr double kFaintStep = 3;  // grey levels
constexpr double kMinScore = 0.18;
constexpr double kMinScoreInView = 0.4;
constexpr double kGoodScoreInView = 0.6;
constexpr std::size_t kKeptPeaks = 128;  // of each sort

// Cells from (left, top) up to, but without, (right, bottom).
struct Box {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  int width() const { return right - left; }
  bool empty() const { return right <= left || bottom <= top; }
  std::size_t size() const { return index(left, bottom); }
  std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(y - top) * width() + (x - left);
  }
  Box grown(int by) const { return {left - by, top - by, right + by, bottom + by}; }
  Box moved(int x, int y) const { return {left + x, top + y, right + x, bottom + y}; }
  Box within(const Box& other) const {
    return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
            std::min(bottom, other.bottom)};
  }
};

// The direction in which each cell brightens: of length 1 at any clear edge, however strong, and
// near 0 where noise explains it.
struct Gradients {
  Box box;
  std::vector<float> x;
  std::vector<float> y;
};

struct Peak {
  Vec2 centre_px;
  double score = 0;  // 1 where all of the contour in view is an edge
};

// From a few pixels of each cell. The image's border continues outward.
std::vector<float> cell_means(const ImageView& image, const Box& box, int cell_px) {
  const int across = std::min(cell_px, kSamplesAcrossCell);
  const auto pixel = [&](int cell, int sample, int size) {
    return std::clamp(cell * cell_px + (2 * sample + 1) * cell_px / (2 * across), 0, size - 1);
  };
  std::vector<int> columns;
  for (int x = box.left; x < box.right; ++x) {
    for (int i = 0; i < across; ++i) columns.push_back(pixel(x, i, image.width));
  }
  const auto scale = static_cast<float>(image.levels.grey_per_value() / square(across));
  std::vector<float> means(box.size());
  for (int y = box.top; y < box.bottom; ++y) {
    float* const out = &means[box.index(box.left, y)];
    for (int j = 0; j < across; ++j) {
      const int row = pixel(y, j, image.height);
      for (int x = 0; x < box.width(); ++x) {
        int sum = 0;
        for (int i = 0; i < across; ++i) sum += image.at(columns[x * across + i], row);
        out[x] += scale * static_cast<float>(sum);
      }
    }
  }
  return means;
}

Gradients gradients_of(const ImageView& image, const GreyNoise& noise, const Box& box,
                       int cell_px) {
  const Box outer = box.grown(1);
  const std::vector<float> means = cell_means(image, outer, cell_px);
  const double samples = square(std::min(cell_px, kSamplesAcrossCell));
  Gradients map{box, std::vector<float>(box.size()), std::vector<float>(box.size())};
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      const float* const row = &means[outer.index(x, y)];
      const float* const above = row - outer.width();
      const float* const below = row + outer.width();
      const Vec2 step{(above[1] - above[-1] + 2 * (row[1] - row[-1]) + below[1] - below[-1]) / 4,
                      (below[-1] - above[-1] + 2 * (*below - *above) + below[1] - above[1]) / 4};
      const double faint = square(kFaintStep) + 4 * noise.variance(*row) / samples;
      const double scale = 1 / std::sqrt(dot(step, step) + faint);
      map.x[box.index(x, y)] = static_cast<float>(scale * step.x);
      map.y[box.index(x, y)] = static_cast<float>(scale * step.y);
    }
  }
  return map;
}

// The template of one radius, in cells about the origin.
std::vector<Ray> spokes(const ElementPlan& element, double radius_cells) {
  const double length = radius_cells * radians(element.arc_span_deg);
  return circle_rays({}, radius_cells, element.arc_from_deg, element.arc_span_deg,
                     static_cast<int>(std::clamp(length, 12.0, 48.0)), 0);
}

// For each centre in `tile`, the mean outward gradient along the template.
std::vector<float> correlate(const Gradients& map, const Box& tile, const std::vector<Ray>& rays) {
  std::vector<float> sums(tile.size());
  for (const Ray& ray : rays) {
    const auto dx = static_cast<int>(std::lround(ray.origin_px.x));
    const auto dy = static_cast<int>(std::lround(ray.origin_px.y));
    const Box part = tile.within(map.box.moved(-dx, -dy));
    if (part.empty()) continue;
    const Vec2 weight = ray.direction / static_cast<double>(rays.size());
    const auto weight_x = static_cast<float>(weight.x);
    const auto weight_y = static_cast<float>(weight.y);
    for (int y = part.top; y < part.bottom; ++y) {
      float* const out = &sums[tile.index(part.left, y)];
      const std::size_t from = map.box.index(part.left + dx, y + dy);
      for (int i = 0; i < part.width(); ++i) {
        out[i] += weight_x * map.x[from + i] + weight_y * map.y[from + i];
      }
    }
  }
  return sums;
}

// Of equal neighbours, the first counts.
bool is_summit(const std::vector<float>& scores, const Box& tile, int x, int y) {
  const std::size_t own = tile.index(x, y);
  const Box near = Box{x, y, x + 1, y + 1}.grown(2).within(tile);
  for (int v = near.top; v < near.bottom; ++v) {
    for (int u = near.left; u < near.right; ++u) {
      const std::size_t other = tile.index(u, v);
      if (scores[other] > scores[own] || (scores[other] == scores[own] && other < own)) {
        return false;
      }
    }
  }
  return true;
}

double share_in_view(const ImageView& image, const std::vector<Ray>& rays, Vec2 centre_px,
                     int cell_px) {
  const auto count = std::ranges::count_if(rays, [&](const Ray& ray) {
    const Vec2 point = centre_px + cell_px * ray.origin_px;
    return point.x >= 0 && point.y >= 0 && point.x < image.width && point.y < image.height;
  });
  return static_cast<double>(count) / static_cast<double>(rays.size());
}

void add_peaks(const ImageView& image, const Gradients& map, const Box& tile,
               const ElementPlan& element, const CircleSearch& search, std::vector<Peak>& peaks) {
  const int cell = search.cell_px;
  const float rising = element.edge.polarity == Polarity::kLightToDark ? 0 : 1;
  const float falling = element.edge.polarity == Polarity::kDarkToLight ? 0 : -1;
  std::vector<float> best(tile.size());
  for (double radius = std::max<double>(cell, search.min_radius_px - cell / 2.0);
       radius < search.max_radius_px + cell; radius += cell) {
    const std::vector<float> sums = correlate(map, tile, spokes(element, radius / cell));
    const auto preference =
        static_cast<float>(1 - 0.2 * std::min(1.0, std::abs(radius / element.radius_px - 1)));
    for (std::size_t i = 0; i < best.size(); ++i) {
      best[i] = std::max(best[i], preference * std::max(rising * sums[i], falling * sums[i]));
    }
  }
  const std::vector<Ray> nominal = spokes(element, element.radius_px / cell);
  for (int y = tile.top; y < tile.bottom; ++y) {
    for (int x = tile.left; x < tile.right; ++x) {
      const double score = best[tile.index(x, y)];
      if (score < kMinScore || !is_summit(best, tile, x, y)) continue;
      const Vec2 centre{(x + 0.5) * cell - 0.5, (y + 0.5) * cell - 0.5};
      const double in_view = std::max(score, share_in_view(image, nominal, centre, cell));
      if (score >= kMinScoreInView * in_view) peaks.push_back({centre, score / in_view});
    }
  }
}

void keep_shortlist(std::vector<Peak>& peaks, Vec2 nominal_px) {
  std::ranges::stable_sort(peaks, std::greater{}, &Peak::score);
  if (peaks.size() <= 2 * kKeptPeaks) return;
  std::ranges::stable_sort(peaks.begin() + kKeptPeaks, peaks.end(), {}, [&](const Peak& peak) {
    return std::pair(peak.score < kGoodScoreInView, norm(peak.centre_px - nominal_px));
  });
  peaks.resize(2 * kKeptPeaks);
}

}  // namespace

CircleSearch::CircleSearch(const ElementPlan& element, double reach)
    : reach_px(reach),
      min_radius_px(std::max(element.radius_px - element.search_px, element.radius_px / 2)),
      max_radius_px(std::min(element.radius_px + element.search_px, element.radius_px * 2)),
      cell_px(static_cast<int>(std::lround(
          std::max(std::clamp(element.radius_px / 6, element.radius_px < 4 ? 1.0 : 2.0, 12.0),
                   (max_radius_px - min_radius_px) / kMaxRadii)))) {}

std::vector<Vec2> find_circle_peaks(const ImageView& image, const GreyNoise& noise,
                                    const ElementPlan& element, const CircleSearch& search) {
  const int cell = search.cell_px;
  const auto cells = [&](double px) { return static_cast<int>(std::floor(px / cell)); };
  const Box view{0, 0, cells(image.width - 1) + 1, cells(image.height - 1) + 1};
  const int margin = cells(search.max_radius_px) + 2;
  const Box centres = Box{0, 0, 1, 1}
                          .moved(cells(element.centre_px.x), cells(element.centre_px.y))
                          .grown(cells(search.reach_px) + 2)
                          .within(view.grown(margin));
  std::vector<Peak> peaks;
  for (int top = centres.top; top < centres.bottom; top += kTileCells) {
    for (int left = centres.left; left < centres.right; left += kTileCells) {
      const Box tile = Box{left, top, left + kTileCells, top + kTileCells}.within(centres);
      const Box seen = tile.grown(margin).within(view);
      if (tile.empty() || seen.empty()) continue;
      add_peaks(image, gradients_of(image, noise, seen, cell), tile, element, search, peaks);
      keep_shortlist(peaks, element.centre_px);
    }
  }
  return transformed(peaks, &Peak::centre_px);
}

}  // namespace sigmaray
