// Both estimates are weighted sums of the sizes, so each error passes through those weights.
#include "calib_fit/edge_offset_fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "core/error.h"
#include "core/transformed.h"
#include "inspection/evaluation/degrees_of_freedom.h"

namespace sigmaray {
namespace {

using Sizes = std::span<const CertifiedSize>;
using Weights = std::vector<double>;
using Part = double CertifiedSize::*;

constexpr double kMinSeparation = 0.035;  // 1 - correlation²; sizes in the ratio 1.5 give 0.038
constexpr double kMaxStretch = 0.1;

struct Estimators {
  Weights offset;
  Weights stretch;
  double correlation = 0;
};

Estimators estimators(Sizes sizes, bool fit_scale) {
  double offsets = 0;
  double products = 0;
  double lengths = 0;
  for (const CertifiedSize& size : sizes) {
    offsets += square(size.per_offset);
    products += fit_scale ? size.per_offset * size.certified_px : 0;
    lengths += square(size.certified_px);
  }
  const double determinant = offsets * lengths - square(products);
  if (!(determinant >= kMinSeparation * offsets * lengths)) {
    throw DataError(
        "these sizes cannot tell the scale from the edge offset: that takes a dark and a bright "
        "feature, or one 1.5 times the size of another");
  }
  Estimators result{.correlation = -products / std::sqrt(offsets * lengths)};
  for (const CertifiedSize& size : sizes) {
    const double length = fit_scale ? size.certified_px : 0;
    result.offset.push_back((lengths * size.per_offset - products * length) / determinant);
    result.stretch.push_back((offsets * length - products * size.per_offset) / determinant);
  }
  return result;
}

double weighted(Sizes sizes, const Weights& weights, Part part) {
  double sum = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) sum += weights[i] * (sizes[i].*part);
  return sum;
}

// Holds however the sizes' errors are correlated.
double at_worst(Sizes sizes, Weights weights, Part part) {
  for (double& weight : weights) weight = std::abs(weight);
  return weighted(sizes, weights, part);
}

double repeatability(Sizes sizes, const Weights& weights) {
  double variance = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i)
    variance += square(weights[i] * sizes[i].u_repeat_px);
  return std::sqrt(variance);
}

// The indices of the sizes, for each distinct certified feature.
using Features = std::map<std::pair<double, bool>, std::vector<std::size_t>>;

Features features_of(Sizes sizes) {
  Features features;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    features[{sizes[i].certified_px, sizes[i].per_offset > 0}].push_back(i);
  }
  return features;
}

// The estimate's variance if each feature has an offset of its own, of variance 1.
double leverage(Sizes sizes, const Weights& weights) {
  double sum = 0;
  for (const auto& [feature, members] : features_of(sizes)) {
    double weight = 0;
    for (const std::size_t i : members) weight += weights[i] * sizes[i].per_offset;
    sum += square(weight);
  }
  return sum;
}

// The standard deviation beyond `expected_variance`, widened by Student's factor.
double excess_px(double squares, double freedom, double expected_variance, double coverage) {
  if (freedom < 1) return 0;
  return std::sqrt(std::max(squares / freedom - expected_variance, 0.0)) *
         student_widening(freedom, coverage);
}

// How much the offset differs from feature to feature and from image to image, beyond the
// repeatability. A feature counts once, however many images show it.
double excess_scatter_px(Sizes sizes, const Weights& misses_px, double unknowns, double coverage) {
  const Features features = features_of(sizes);
  const auto count = static_cast<double>(features.size());
  double between = 0;
  double within = 0;
  double repeat_between = 0;
  double repeat_within = 0;
  for (const auto& [feature, members] : features) {
    const auto images = static_cast<double>(members.size());
    double miss_px = 0;
    double repeat = 0;
    for (const std::size_t i : members) {
      miss_px += misses_px[i] / sizes[i].per_offset / images;
      repeat += square(sizes[i].u_repeat_px / sizes[i].per_offset) / images;
    }
    for (const std::size_t i : members) {
      within += square(misses_px[i] / sizes[i].per_offset - miss_px);
    }
    between += square(miss_px);
    repeat_between += repeat / images / count;
    repeat_within += repeat * (images - 1);
  }
  const double repeats = static_cast<double>(sizes.size()) - count;
  const double images_px =
      excess_px(within, repeats, repeat_within / std::max(repeats, 1.0), coverage);
  // The features' means hold a part of the images' scatter already.
  const double rest = count > unknowns ? repeats / static_cast<double>(sizes.size()) : 1;
  return std::hypot(excess_px(between, count - unknowns, repeat_between, coverage),
                    std::sqrt(rest) * images_px);
}

void check_plausible(Sizes sizes, double stretch) {
  if (!(std::abs(stretch) <= kMaxStretch)) {
    throw DataError(
        "the certified values are {:.3g} times what the plan's scale gives; check them, their "
        "unit and pixel_size_um",
        1 / (1 + stretch));
  }
  for (const CertifiedSize& size : sizes) {
    const double offset_px =
        (size.measured_px - (1 + stretch) * size.certified_px) / size.per_offset;
    const double max_px = 0.5 + 1.5 * size.conditions.blur_px;
    if (std::abs(offset_px) <= max_px) continue;
    throw DataError(
        "{}: its certified value would put the edge {:.3g} px off, and with this blur no more "
        "than {:.1f} px is plausible; check the value, its unit and the scale",
        size.name, std::abs(offset_px), max_px);
  }
}

std::vector<EdgeFit::Share> budget_of(Sizes sizes, const Weights& weights, double scatter) {
  return {{"repeatability", repeatability(sizes, weights)},
          {"scatter between images", scatter},
          {"certificate", at_worst(sizes, weights, &CertifiedSize::u_certificate_px)},
          {"thermal", std::abs(weighted(sizes, weights, &CertifiedSize::u_thermal_px))},
          {"form, optics and other terms", at_worst(sizes, weights, &CertifiedSize::u_other_px)}};
}

// Of those that have one. The noise stays that of one, as the edges of one target share much of it.
std::optional<EdgeShape> mean_shape(std::span<const EdgeConditions> all) {
  const auto count = static_cast<double>(std::ranges::count_if(
      all, [](const EdgeConditions& each) { return each.shape.has_value(); }));
  if (count == 0) return std::nullopt;
  EdgeShape mean{.noise_rise = 0};
  for (const EdgeConditions& each : all) {
    if (!each.shape) continue;
    const EdgeShape& shape = *each.shape;
    for (const auto part :
         {&EdgeShape::width_px, &EdgeShape::noise, &EdgeShape::slope, &EdgeShape::dark_share,
          &EdgeShape::noise_rise, &EdgeShape::second_step_px})
      mean.*part += shape.*part / count;
    for (std::size_t i = 0; i < mean.even.size(); ++i) mean.even.at(i) += shape.even.at(i) / count;
    for (std::size_t i = 0; i < mean.odd.size(); ++i) mean.odd.at(i) += shape.odd.at(i) / count;
  }
  return mean;
}

double total(const std::vector<EdgeFit::Share>& budget) {
  double variance = 0;
  for (const EdgeFit::Share& share : budget) variance += square(share.u_px);
  return std::sqrt(variance);
}

}  // namespace

EdgeConditions mean_of(std::span<const EdgeConditions> all) {
  EdgeConditions mean;
  for (const auto part : {&EdgeConditions::blur_px, &EdgeConditions::contrast,
                          &EdgeConditions::white_clipped, &EdgeConditions::black_clipped}) {
    for (const EdgeConditions& conditions : all) mean.*part += conditions.*part;
    mean.*part /= all.size();
  }
  // Shares summed point by point can be rounded past 1.
  mean.white_clipped = std::min(mean.white_clipped, 1.0);
  mean.black_clipped = std::min(mean.black_clipped, 1.0);
  mean.shape = mean_shape(all);
  mean.wall_px = all.front().wall_px;
  return mean;
}

EdgeFit fit_edge(Sizes sizes, bool fit_scale, double coverage) {
  const Estimators weights = estimators(sizes, fit_scale);
  const auto estimate = [&](const Weights& of) {
    return weighted(sizes, of, &CertifiedSize::measured_px) -
           weighted(sizes, of, &CertifiedSize::certified_px);
  };
  const double stretch = estimate(weights.stretch);
  check_plausible(sizes, stretch);
  EdgeFit fit{.offset_px = estimate(weights.offset),
              .scale_factor = 1 / (1 + stretch),
              .conditions = mean_of(transformed(sizes, &CertifiedSize::conditions))};
  Weights misses_px;
  for (const CertifiedSize& size : sizes) {
    misses_px.push_back(size.measured_px - (1 + stretch) * size.certified_px -
                        size.per_offset * fit.offset_px);
    fit.residual_px = std::hypot(fit.residual_px, misses_px.back() / std::sqrt(sizes.size()));
  }

  // The next part has an offset of its own too, so the scatter does not average out.
  const double scatter_px = excess_scatter_px(sizes, misses_px, fit_scale ? 2 : 1, coverage);
  fit.budget =
      budget_of(sizes, weights.offset, scatter_px * std::sqrt(1 + leverage(sizes, weights.offset)));
  // A measurement draws scale and offset independently, though their errors go together here. The
  // factors allow for the part on which the two add up.
  if (fit_scale) {
    const double together = std::sqrt(1 + std::abs(weights.correlation));
    for (EdgeFit::Share& share : fit.budget) share.u_px *= together;
    const double scatter = scatter_px * std::sqrt(leverage(sizes, weights.stretch));
    fit.u_scale_factor =
        together * square(fit.scale_factor) * total(budget_of(sizes, weights.stretch, scatter));
  } else {
    const double scale_px = std::abs(weighted(sizes, weights.offset, &CertifiedSize::u_scale_px));
    // On a part of the other polarity the scale's error s counts twice, and s² + 3s² = (2s)².
    fit.budget.push_back({"scale", std::numbers::sqrt3 * scale_px});
  }
  fit.u_px = total(fit.budget);
  std::erase_if(fit.budget, [&](const auto& share) { return share.u_px <= 1e-3 * fit.u_px; });
  std::ranges::stable_sort(fit.budget, std::greater{}, &EdgeFit::Share::u_px);
  return fit;
}

}  // namespace sigmaray
