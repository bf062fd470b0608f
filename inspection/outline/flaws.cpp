#include "inspection/outline/flaws.h"

#include <algorithm>

#include "core/statistics.h"
#include "inspection/contour/smooth_form.h"
#include "inspection/outline/allowance.h"

namespace sigmaray {
namespace {

// The first two are the limit for an outlier among 100 points. The others are conventions.
constexpr double kMinFlawPx = 0.25;
constexpr double kMinFlawInSd = 4.3;
constexpr double kShoulderShare = 0.4;  // of the limit
constexpr double kMaxPixelFaultPx = 2;
constexpr double kMaxSpeckShare = 0.3;
constexpr std::size_t kMinTeeth = 12;

class FlawFinder {
 public:
  FlawFinder(const ElementPlan& element, const TracedOutline& outline,
             std::span<const double> departures_px)
      : element_(&element), outline_(&outline), allowance_(element), departures_px_(departures_px) {
    std::vector<double> sizes_px{0};
    for (int i = 0; i < outline.size(); ++i) {
      if (outline.points[i].sight == Sight::kEdge) sizes_px.push_back(std::abs(departures_px[i]));
    }
    limit_px_ = std::max(kMinFlawPx, kMinFlawInSd * kSdPerMad * median(std::move(sizes_px)));
  }

  std::vector<Flaw> run() const {
    int start = 0;
    while (outline_->closed && start < outline_->size() && leans(start)) ++start;
    const int end = start + outline_->size();
    std::vector<Flaw> flaws;
    for (int first = start; first < end;) {
      int last = first;
      int side = 0;
      for (; last < end && leans(last) && side * side_of(last) >= 0; ++last) {
        if (side == 0) side = side_of(last);
      }
      if (is_flaw(first, last)) {
        flaws.push_back(describe(first, last));
        if (flaws.back().is_gap() && flaws.back().allowed)
          add_damage_beside_gap(first, last, flaws);
      }
      first = std::max(last, first + 1);
    }
    take_teeth_for_form(flaws);
    return flaws;
  }

 private:
  Sight sight(int i) const { return outline_->points[outline_->index(i)].sight; }
  double departure(int i) const { return departures_px_[outline_->index(i)]; }
  bool unknown(int i) const {
    return sight(i) == Sight::kUnclear || sight(i) == Sight::kOutsideImage;
  }
  bool lost(int i) const {
    return sight(i) != Sight::kEdge || std::abs(departure(i)) > allowance_.reach_px;
  }
  bool stands_out(int i) const { return lost(i) || std::abs(departure(i)) > limit_px_; }
  bool leans(int i) const { return lost(i) || std::abs(departure(i)) > kShoulderShare * limit_px_; }
  int side_of(int i) const {
    return unknown(i) ? 0 : static_cast<int>(std::copysign(1.0, departure(i)));
  }

  // Two points must stand out, or one show plainly that its edge is missing.
  bool is_flaw(int first, int last) const {
    int standing_out = 0;
    for (int i = first; i < last; ++i) {
      if (stands_out(i))
        standing_out += sight(i) == Sight::kLight || sight(i) == Sight::kDark ? 2 : 1;
    }
    return standing_out >= 2;
  }

  // An allowed gap excuses its own blurred corners, and no more.
  void add_damage_beside_gap(int first, int last, std::vector<Flaw>& flaws) const {
    const int corner = static_cast<int>((3 * outline_->blur_px + 3) / outline_->spacing_px);
    for (int from = first; from < last;) {
      int to = from;
      while (to < last && !lost(to)) ++to;
      const int start = from == first ? from : from + corner;
      const int end = to == last ? to : to - corner;
      if (is_flaw(start, end)) {
        if (const Flaw flaw = describe(start, end); flaw.counts) flaws.push_back(flaw);
      }
      from = to + 1;
    }
  }

  Flaw describe(int first, int last) const {
    const double spacing_px = outline_->spacing_px;
    Flaw flaw{.first = first, .count = last - first, .peak = (first + last) / 2};
    std::vector<int> missing;
    for (int i = first; i < last; ++i) {
      if (lost(i)) missing.push_back(i);
      if (unknown(i)) continue;
      flaw.area_px2 += std::abs(departure(i)) * spacing_px;
      flaw.length_px += stands_out(i) ? spacing_px : 0;
      if (std::abs(departure(i)) <= std::abs(flaw.height_px)) continue;
      flaw.height_px = departure(i);
      flaw.peak = i;
    }
    const bool evident = !std::ranges::all_of(missing, [&](int i) { return unknown(i); });
    const double gap_px = static_cast<double>(missing.size()) * spacing_px;
    // A line that is planned from corner to corner may overshoot them a little.
    const double overshoot_px =
        3 * outline_->blur_px + (element_->kind == ShapeKind::kLine ? allowance_.gap_px : 0);
    const bool at_end = !outline_->closed && (first == 0 || last == outline_->size()) &&
                        std::max(gap_px, flaw.length_px) <= overshoot_px;
    if (evident || gap_px > allowance_.gap_px || flaw.length_px == 0 || (at_end && gap_px > 0)) {
      flaw.kind = kind_of_gap(missing, evident, flaw.height_px);
      flaw.length_px = gap_px;
      flaw.allowed = (at_end || element_->max_gap_px || !evident) && gap_px <= allowance_.gap_px;
      flaw.at_px = outline_->points[outline_->index(missing[missing.size() / 2])].foot_px;
      return flaw;
    }
    flaw.at_px = outline_->points[outline_->index(flaw.peak)].at_px();
    const bool corner = at_end && flaw.length_px <= 3 * outline_->blur_px;
    if (corner || is_speck(flaw)) {
      flaw.counts = !element_->reject_outliers;
    } else {
      take_for_damage(flaw);
    }
    return flaw;
  }

  FlawKind kind_of_gap(std::span<const int> missing, bool evident, double height_px) const {
    const auto outside =
        std::ranges::count_if(missing, [&](int i) { return sight(i) == Sight::kOutsideImage; });
    if (2 * outside > std::ssize(missing)) return FlawKind::kOutsideImage;
    if (!evident) return FlawKind::kUnclear;
    return height_px < 0 ? FlawKind::kBroken : FlawKind::kBlocked;
  }

  bool is_speck(const Flaw& flaw) const {
    const double height_px = std::abs(flaw.height_px);
    // What is narrower than the blur allows is a faulty pixel, which reaches three points at most.
    if (height_px < kMaxPixelFaultPx && flaw.count <= 3 &&
        flaw.count * outline_->spacing_px < 3.5 * outline_->blur_px)
      return true;
    return (flaw.height_px > 0 || !outline_->backlit) && height_px <= allowance_.speck_px &&
           flaw.area_px2 <= allowance_.speck_area_px2;
  }

  void take_for_damage(Flaw& flaw) const {
    flaw.kind = flaw.height_px < 0 ? FlawKind::kNick : FlawKind::kLump;
    flaw.allowed = std::abs(flaw.height_px) <= allowance_.damage_px;
    flaw.counts = true;
  }

  // A crest between troughs is no speck, and dust does not settle everywhere or at even steps.
  void take_teeth_for_form(std::vector<Flaw>& flaws) const {
    std::vector<double> steps;
    double covered_px = 0;
    const Flaw* last = nullptr;
    for (std::size_t i = 0; i < flaws.size(); ++i) {
      Flaw& flaw = flaws[i];
      if (flaw.kind != FlawKind::kSpeck) continue;
      covered_px += flaw.length_px;
      if (last != nullptr) steps.push_back(flaw.peak - last->peak);
      last = &flaw;
      if ((i > 0 && adjoins_nick(flaw, flaws[i - 1])) ||
          (i + 1 < flaws.size() && adjoins_nick(flaw, flaws[i + 1]))) {
        take_for_damage(flaw);
      }
    }
    if (covered_px <= kMaxSpeckShare * outline_->size() * outline_->spacing_px && !are_even(steps))
      return;
    for (Flaw& flaw : flaws) {
      if (flaw.kind == FlawKind::kSpeck) take_for_damage(flaw);
    }
  }

  bool adjoins_nick(const Flaw& speck, const Flaw& other) const {
    const int between =
        std::max(other.first - speck.first - speck.count, speck.first - other.first - other.count);
    return other.kind == FlawKind::kNick &&
           between * outline_->spacing_px <= 2 * outline_->blur_px + 3 &&
           -2 * other.height_px > speck.height_px;
  }

  static bool are_even(const std::vector<double>& steps) {
    if (steps.size() + 1 < kMinTeeth) return false;
    const double typical = median(steps);
    const auto even = std::ranges::count_if(
        steps, [&](double step) { return std::abs(step - typical) <= 1 + 0.1 * typical; });
    return 4 * even >= 3 * std::ssize(steps);
  }

  const ElementPlan* element_;
  const TracedOutline* outline_;
  Allowance allowance_;
  std::span<const double> departures_px_;
  double limit_px_ = 0;
};

}  // namespace

Flaws find_flaws(const ElementPlan& element, const TracedOutline& outline) {
  Flaws flaws{.departures_px = departures_from_form(element, outline),
              .of_point = std::vector<int>(outline.points.size(), -1)};
  flaws.all = FlawFinder(element, outline, flaws.departures_px).run();
  for (int number = 0; const Flaw& flaw : flaws.all) {
    for (int i = 0; i < flaw.count; ++i) flaws.of_point[outline.index(flaw.first + i)] = number;
    ++number;
  }
  return flaws;
}

}  // namespace sigmaray
