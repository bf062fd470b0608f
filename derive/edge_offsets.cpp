#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/linear_algebra.h"
#include "core/statistics.h"
#include "derive/bench_part.h"
#include "derive/derivations.h"
#include "inspection/profile/read_shape.h"

namespace sigmaray {
namespace {

// An edge whose true offset is known.
struct KnownEdge {
  EdgeResult edge;
  EdgeShape shape;
  double offset_px = 0;
  double blur_px = 0;        // with a pixel's width
  double middle_widths = 0;  // the offset of the profile's middle
};

KnownEdge known_edge(const Bench& bench, std::uint64_t seed) {
  const BenchPart part(bench, seed);
  const Result result = part.measure();
  const ElementResult& element = result.elements[0];
  const EdgeShape shape = element.edge.shape.value();
  // A bar's offset is the mean of its two edges'.
  const double middle_px =
      (shape.middle_px + result.elements.back().edge.shape.value().middle_px) / 2;
  return {element.edge, shape, part.offset_px(result),
          EdgeConditions{element.blur_px}.pixel_blur_px(),
          (part.offset_px(result) + middle_px) / shape.optical_width_px()};
}

std::vector<KnownEdge> known_edges(std::string_view name, int scenes) {
  std::vector<KnownEdge> edges;
  for (std::uint64_t seed = kFirstDerivingSeed; std::ssize(edges) < scenes; ++seed) {
    Bench bench = random_bench(name, seed);
    if (seed % 2 == 0) bench.optics->cutoff /= 1.5;  // which takes the blur up to 2.3 px
    edges.push_back(known_edge(bench, seed));
  }
  return edges;
}

double share_held(const UnknownBench& bench, std::span<const KnownEdge> edges) {
  const auto held = std::ranges::count_if(edges, [&](const KnownEdge& each) {
    return std::abs(each.offset_px) <= bench.bound(each.shape) * each.shape.width_px;
  });
  return static_cast<double>(held) / static_cast<double>(edges.size());
}

double mean_bound(const UnknownBench& bench, std::span<const KnownEdge> edges) {
  double sum = 0;
  for (const KnownEdge& each : edges) sum += bench.bound(each.shape);
  return sum / static_cast<double>(edges.size());
}

// Least squares for the offset of the middle; `row_of` gives a shape's N figures.
template <int N>
Vector<N> fit_middles(std::span<const KnownEdge> edges, Vector<N> (*row_of)(const EdgeShape&)) {
  Matrix<N> sums{};
  Vector<N> right{};
  for (const KnownEdge& each : edges) {
    const Vector<N> row = row_of(each.shape);
    sums += row * row.transpose();
    right += each.middle_widths * row;
  }
  return solve(sums, right).value();
}

}  // namespace

// Least squares through 0, on edges that have no offset.
std::vector<Derived> derive_curvature(int scenes) {
  std::array<double, 3> products{};
  double squares = 0;
  for (KnownEdge each : known_edges("diffuse", scenes)) {
    const double curvature = std::exchange(each.edge.profile.curvature, 0);
    const EdgeShape shape = read_shape(each.edge.profile).value();
    const double tails = curvature * shape.width_px * shape.odd[1];
    for (std::size_t i = 0; i < products.size(); ++i) products.at(i) += tails * shape.even.at(i);
    squares += square(tails);
  }
  std::vector<Derived> derived;
  for (const double product : products)
    derived.push_back({fmt::format("read_shape kPerTail[{}]", derived.size()), product / squares});
  return derived;
}

// The narrowest bound that holds 93 % of the edges of even the worst bench, and so well over 95 %
// of all. The bench without an offset counts as much as all the others together.
std::vector<Derived> derive_unknown_bench(int scenes) {
  std::vector<std::vector<KnownEdge>> benches;
  for (const std::string_view name : kBenchNames) benches.push_back(known_edges(name, scenes));
  UnknownBench best;
  double least = HUGE_VAL;
  for (int index = 0; index < 40 * 30 * 40; ++index) {
    const int floor = index % 40;
    const int per_asymmetry = index / 40 % 30;
    const int if_steep = index / (40 * 30);
    const UnknownBench bench{0.01 * floor, 1.0 * per_asymmetry, 0.02 * if_steep};
    if (std::ranges::any_of(benches,
                            [&](const auto& edges) { return share_held(bench, edges) < 0.93; }))
      continue;
    double sum = 6 * mean_bound(bench, benches.front());
    for (const auto& edges : benches) sum += mean_bound(bench, edges);
    if (sum < least) best = bench;
    least = std::min(least, sum);
  }
  return {{"offset_bounds UnknownBench::floor", best.floor},
          {"offset_bounds UnknownBench::per_asymmetry", best.per_asymmetry},
          {"offset_bounds UnknownBench::if_steep", best.if_steep}};
}

// A linear fit for each bench. Each miss is the rms among the edges that are taken for that
// kind, rightly or not.
std::vector<Derived> derive_coherence(int scenes) {
  const std::array benches{known_edges("condenser", scenes), known_edges("collimated", scenes)};
  const auto low = fit_middles<2>(benches[0], [](const EdgeShape& shape) {
    return Vector<2>{1, shape.even[1]};
  });
  const auto high = fit_middles<3>(benches[1], [](const EdgeShape& shape) {
    return Vector<3>{1, shape.odd[0], shape.even[1]};
  });
  const Coherence coherence{low[0], low[1], high[0], high[1], high[2]};
  std::array<std::vector<double>, 2> misses;
  for (const auto& edges : benches) {
    for (const KnownEdge& each : edges) {
      const Coherence::Widths widths = coherence.of(each.shape);
      misses.at(widths.collimated > 0.5 ? 1 : 0).push_back(widths.offset - each.middle_widths);
    }
  }
  return {{"offset_bounds Coherence::condenser", low[0]},
          {"offset_bounds Coherence::per_even", low[1]},
          {"offset_bounds Coherence::collimated", high[0]},
          {"offset_bounds Coherence::per_odd", high[1]},
          {"offset_bounds Coherence::per_ringing", high[2]},
          {"offset_bounds Coherence::condenser_miss", rms(misses[0])},
          {"offset_bounds Coherence::collimated_miss", rms(misses[1])}};
}

// Each scene is taken twice, with a tenth more light the second time.
std::vector<Derived> derive_clipping(int scenes) {
  std::vector<double> offsets;
  std::vector<double> changes;
  std::vector<double> per_blur_lost;
  for (int i = 0; i < scenes; ++i) {
    const std::uint64_t seed = kFirstDerivingSeed + i;
    Bench bench = random_bench("diffuse", seed);
    bench.camera.exposure = (1 + 1.5 * (i + 0.5) / scenes) * kWhite / kBenchLightGrey;
    const KnownEdge first = known_edge(bench, seed);
    bench.camera.exposure *= 1.1;
    const KnownEdge second = known_edge(bench, seed);
    offsets.push_back(first.offset_px / first.blur_px);
    changes.push_back((second.offset_px - first.offset_px) / first.blur_px);
    per_blur_lost.push_back(
        std::abs((second.offset_px - first.offset_px) / (second.blur_px - first.blur_px)));
  }
  const double share = rms(changes) / rms(offsets);
  return {{"offset_bounds kWhiteClipped", rms(offsets)},
          {"edge_offset kLastingShare", share},
          {"edge_offset kShiftPerBlurLost", median(per_blur_lost)},
          {"edge_variation kVaryingShare", share / std::sqrt(3.0)}};
}

}  // namespace sigmaray
