#include "inspection/sensor/mosaic_blocks.h"

#include <algorithm>

#include "inspection/contour/search_rays.h"

namespace sigmaray {
namespace {

constexpr int kBlockReach = 2;

SiteBlock block_at(const ImageView& image, int middle_x, int middle_y) {
  SiteBlock block;
  for (int site = 0; site < 4; ++site) {
    int sum = 0;
    int count = 0;
    int lowest = 65535;
    int highest = 0;
    const int left = middle_x - kBlockReach + ((middle_x ^ site) & 1);
    const int top = middle_y - kBlockReach + ((middle_y ^ (site / 2)) & 1);
    for (int y = top; y <= middle_y + kBlockReach; y += 2) {
      for (int x = left; x <= middle_x + kBlockReach; x += 2) {
        const int value = image.at(x, y);
        sum += value;
        ++count;
        lowest = std::min(lowest, value);
        highest = std::max(highest, value);
      }
    }
    block.means[site] = 1.0 * sum / count;
    block.ranges[site] = highest - lowest;
    block.highest[site] = highest;
    block.level += block.means[site] / 4;
  }
  return block;
}

std::vector<Vec2> block_places(const ImageView& image, std::span<const ElementPlan> elements) {
  constexpr int kAcross = 12;
  constexpr std::size_t kRays = 32;
  constexpr double kBesidePx = 8;
  std::vector<Vec2> places;
  for (int row = 0; row < kAcross; ++row) {
    for (int column = 0; column < kAcross; ++column) {
      places.push_back(
          {(column + 0.5) * image.width / kAcross, (row + 0.5) * image.height / kAcross});
    }
  }
  for (ElementPlan element : elements) {
    if (!element.joins.empty()) continue;
    element.rays = static_cast<int>(std::max<std::size_t>(4, kRays / elements.size()));
    for (const Ray& ray : element_rays(element))
      places.insert(places.end(), {ray.at(-kBesidePx), ray.at(kBesidePx)});
  }
  return places;
}

int roughness_of(const SiteBlock& block) { return std::ranges::max(block.ranges); }

}  // namespace

double SiteBlock::spread() const { return std::ranges::max(means) - std::ranges::min(means); }

std::vector<SiteBlock> flat_blocks(const ImageView& image, std::span<const ElementPlan> elements) {
  std::vector<SiteBlock> blocks;
  double brightest = 0;
  for (const Vec2 place : block_places(image, elements)) {
    if (std::min(place.x, place.y) < kBlockReach || place.x >= image.width - kBlockReach ||
        place.y >= image.height - kBlockReach)
      continue;
    blocks.push_back(block_at(image, static_cast<int>(place.x), static_cast<int>(place.y)));
    brightest = std::max(brightest, std::ranges::max(blocks.back().means));
  }
  // Nine pixels span about three standard deviations, so this lets noise of 6 % pass.
  constexpr double kMaxRange = 0.2;
  std::erase_if(
      blocks, [&](const SiteBlock& block) { return roughness_of(block) > kMaxRange * brightest; });
  return blocks;
}

}  // namespace sigmaray
