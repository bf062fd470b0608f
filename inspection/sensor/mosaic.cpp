#include "inspection/sensor/mosaic.h"

#include <algorithm>

#include "core/statistics.h"
#include "core/transformed.h"
#include "inspection/sensor/mosaic_blocks.h"

namespace sigmaray {
namespace {

// Odd and even lines of a grey sensor differ by up to about 2 %.
constexpr double kMinSiteSpread = 0.03;
// A weaker site would bring more than five times the others' noise.
constexpr double kMinSiteGain = 0.2;
constexpr std::size_t kMinBlocks = 4;

using Blocks = std::span<const SiteBlock>;

SiteBlock mean_block(Blocks blocks) {
  SiteBlock sum;
  for (const SiteBlock& block : blocks) {
    for (int site = 0; site < 4; ++site)
      sum.means[site] += block.means[site] / static_cast<double>(blocks.size());
  }
  sum.level = mean(sum.means);
  return sum;
}

// The pattern is a Bayer sensor's, and three in four blocks show at least half of it.
bool shows_mosaic(Blocks bright, const SiteBlock& typical, int quantum) {
  const auto& means = typical.means;
  const double spread = typical.spread();
  if (spread < std::max(kMinSiteSpread * typical.level, 2.0 * quantum)) return false;
  if (std::min(std::abs(means[0] - means[3]), std::abs(means[1] - means[2])) > spread / 4)
    return false;
  const auto strong = std::ranges::max_element(means) - means.begin();
  const auto weak = std::ranges::min_element(means) - means.begin();
  const auto showing = std::ranges::count_if(bright, [&](const SiteBlock& block) {
    return block.means[strong] - block.means[weak] > spread / 2 * block.level / typical.level;
  });
  // Noise gives a handful of blocks some pattern, but none that exceeds the scatter within a site.
  const double range = median(transformed(bright, [&](const SiteBlock& block) {
    return 1.0 * std::max(block.ranges[strong], block.ranges[weak]);
  }));
  return 4 * showing >= 3 * std::ssize(bright) &&
         spread * std::sqrt(static_cast<double>(bright.size())) > 2 * range;
}

// At white, or at a lower limit that leaves it without the noise that another site has.
bool has_clipped_site(Blocks bright, const SiteBlock& typical, Levels levels) {
  const auto strong = std::ranges::max_element(typical.means) - typical.means.begin();
  const auto at_white = std::ranges::count_if(bright, [&](const SiteBlock& block) {
    return std::ranges::max(block.highest) >= levels.white;
  });
  const auto silent = std::ranges::count_if(bright, [&](const SiteBlock& block) {
    return block.ranges[strong] == 0 && std::ranges::max(block.ranges) > 2 * levels.quantum;
  });
  return 4 * (at_white + silent) > std::ssize(bright);
}

// A tenth of the blocks keep a pattern of 5 % of the bright level, beyond their own scatter.
bool keeps_pattern(Blocks blocks, const Mosaic& mosaic, double bright_level) {
  const auto patterned = std::ranges::count_if(blocks, [&](SiteBlock block) {
    double scatter = 0;
    for (int site = 0; site < 4; ++site) {
      const auto [gain, offset] = mosaic.sites[site];
      block.means[site] = (block.means[site] - offset) / gain;
      scatter = std::max(scatter, block.ranges[site] / gain);
    }
    return block.spread() > 0.05 * bright_level + scatter;
  });
  return 10 * patterned > std::ssize(blocks);
}

}  // namespace

Diagnostics Mosaic::diagnostics() const {
  Diagnostics said;
  if (obstacle.empty()) {
    said.add("colour-mosaic",
             "the image is a colour sensor's raw mosaic, whose sites differ by {:.0f} %; they were "
             "evened out, but a monochrome camera measures better",
             100 * spread);
  } else {
    said.add("mosaic-not-corrected",
             "the image is a colour sensor's raw mosaic, which shifts the edges and cannot be "
             "evened out, as {}, or use a monochrome camera",
             obstacle);
  }
  return said;
}

std::optional<Mosaic> find_mosaic(const ImageView& image, std::span<const ElementPlan> elements) {
  std::vector<SiteBlock> blocks = flat_blocks(image, elements);
  if (blocks.size() < kMinBlocks) return std::nullopt;
  const auto [low, high] = std::ranges::minmax(transformed(blocks, &SiteBlock::level));
  // With a single plateau in sight, the sites are taken to meet at 0.
  const double middle = high > 1.3 * low ? (low + high) / 2 : 0;
  const Blocks dark =
      std::ranges::partition(blocks, [&](const SiteBlock& block) { return block.level >= middle; });
  const Blocks bright = Blocks(blocks).first(blocks.size() - dark.size());
  const SiteBlock top = mean_block(bright);
  if (bright.size() < kMinBlocks || !shows_mosaic(bright, top, image.levels.quantum))
    return std::nullopt;

  const SiteBlock bottom = mean_block(dark);
  Mosaic mosaic{.spread = top.spread() / std::ranges::max(top.means)};
  for (int site = 0; site < 4; ++site) {
    const double gain = (top.means[site] - bottom.means[site]) / (top.level - bottom.level);
    if (gain < kMinSiteGain) mosaic.obstacle = "one colour is too dark; use white light";
    const double held = std::max(gain, kMinSiteGain);
    mosaic.sites[site] = {held, bottom.means[site] - held * bottom.level};
  }
  if (has_clipped_site(bright, top, image.levels)) {
    mosaic.obstacle = "one colour is clipped; shorten the exposure";
  } else if (mosaic.obstacle.empty() && keeps_pattern(blocks, mosaic, top.level)) {
    mosaic.obstacle = "the scene has several colours; use a backlight";
  }
  return mosaic;
}

Image evened_out(const ImageView& image, const Mosaic& mosaic) {
  const int finer = 65535 / image.levels.white;
  Image even = copy_of(image);
  even.levels = {image.levels.white * finer, image.levels.quantum * finer};
  const double white = even.levels.white;
  for (int y = 0; y < even.height; ++y) {
    std::uint16_t* row = &even.pixels[static_cast<std::size_t>(y) * even.width];
    for (int first = 0; first < 2; ++first) {
      const auto [gain, offset] = mosaic.sites[first + 2 * (y % 2)];
      const double factor = finer / gain;
      const double rounded_zero = 0.5 - offset * factor;
      for (int x = first; x < even.width; x += 2) {
        if (row[x] == 0) continue;  // it stays clipped
        row[x] = static_cast<std::uint16_t>(std::clamp(rounded_zero + factor * row[x], 1.0, white));
      }
    }
  }
  return even;
}

CameraNoise evened_out(CameraNoise noise, const Mosaic& mosaic, Levels raw) {
  const double values_per_raw = 1.0 * noise.levels.quantum / raw.quantum;
  const NoiseCurve before = noise.curve;
  for (NoiseKnot& knot : noise.curve.knots) {
    knot.variance = 0;
    for (const auto [gain, offset] : mosaic.sites) {
      knot.variance +=
          before.variance_at(offset * values_per_raw + gain * knot.value) / square(gain) / 4;
    }
  }
  noise.floor = {};  // it shows the pattern
  return noise;
}

}  // namespace sigmaray
