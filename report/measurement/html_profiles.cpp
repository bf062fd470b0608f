#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "report/html/svg.h"
#include "report/measurement/html_charts.h"
#include "report/text/rounding.h"

namespace sigmaray::html {
namespace {

constexpr std::size_t kMaxProfiles = 24;
constexpr double kProfileK = 1.96;  // for 95 %

// To either side of the detected edge: the flanks, a second step and the band.
double shown_reach_px(const EdgeResult& edge, const EdgeShape& shape) {
  const double flanks_px = std::max(6 * shape.width_px, shape.second_step_px + 3 * shape.width_px);
  return std::max(std::min(flanks_px, edge.profile.reach_px),
                  1.1 * (std::abs(edge.offset_px) + kProfileK * edge.u_offset_px));
}

Html profile_chart(const EdgeResult& edge, const EdgeShape& shape, const std::string& name) {
  const ContourProfile& profile = edge.profile;
  const double reach_px = shown_reach_px(edge, shape);
  std::vector<Vec2> seen;
  std::vector<Vec2> mirrored;
  Interval greys{profile.dark_grey, profile.bright_grey};
  const auto add = [&](std::vector<Vec2>& curve, Vec2 point) {
    if (std::abs(point.x) > reach_px) return;
    curve.push_back(point);
    greys = {std::min(greys.lower, point.y), std::max(greys.upper, point.y)};
  };
  for (const ProfileBin& bin : profile.bins) {
    const Vec2 point{bin.distance_px, profile.grey(bin)};
    add(seen, point);
    add(mirrored, Vec2{2 * shape.middle_px, profile.dark_grey + profile.bright_grey} - point);
  }
  const double margin = 0.06 * (greys.upper - greys.lower);
  Chart chart{{28, 14, 318, 118},
              linear_axis(-reach_px, reach_px, 6),
              linear_axis(greys.lower - margin, greys.upper + margin, 4)};
  chart.x.title = "Distance from the detected edge (px), dark to bright";

  Svg svg(326, 146);
  const double half_px = kProfileK * edge.u_offset_px;
  svg.rect(chart.at(-edge.offset_px - half_px, chart.y.from),
           chart.at(-edge.offset_px + half_px, chart.y.to), "guard");
  svg.axes(chart);
  svg.text({24, 4}, "Grey", Anchor::kRight);
  for (const auto& [x, look] : {std::pair{-edge.offset_px, "corrected"}, {0.0, "detected"}})
    svg.line(chart.at(x, chart.y.from), chart.at(x, chart.y.to), look);
  svg.curve(chart, mirrored, "mirrored");
  svg.curve(chart, seen, "stroke neutral");
  return svg.html("Edge profile of " + name);
}

Html profile_card(const ElementResult& element) {
  const EdgeResult& edge = element.edge;
  if (!edge.shape) return {};
  const EdgeShape& shape = *edge.shape;
  const std::string offset = format_value(edge.offset_px, kProfileK * edge.u_offset_px, "px");
  const Html figures = fmt::format("Width {:.2f} px{}, asymmetry ({:.1f} ± {:.1f}) %, ",
                                   shape.width_px, shape.second_step_px > 0 ? " in two steps" : "",
                                   100 * shape.asymmetry(), 100 * kProfileK * shape.noise) +
                       tag("span", "n", "offset " + offset);
  return tag("div", "card",
             tag("h3", element.name) + tag("p", "note", figures) +
                 profile_chart(edge, shape, element.name));
}

Html profile_key() {
  Svg svg(660, 14);
  svg.rect({440, 1}, {458, 13}, "guard");
  const auto entry = [&](double x, bool upright, std::string_view look, std::string_view words) {
    const Vec2 half = upright ? Vec2{0, 6} : Vec2{9, 0};
    svg.line(Vec2{x, 7} - half, Vec2{x, 7} + half, look);
    svg.text({x + 14, 7}, words, Anchor::kLeft);
  };
  entry(50, false, "stroke neutral", "profile");
  entry(140, false, "mirrored", "profile mirrored about its middle");
  entry(330, true, "detected", "detected edge");
  entry(449, true, "corrected", "corrected edge, with its 95 % band");
  return svg.html("Key to the edge profiles");
}

}  // namespace

Html profile_cards(const Result& result) {
  std::vector<const ElementResult*> shown;
  for (const ElementResult& element : result.elements) {
    if (element.ok() && element.edge.shape) shown.push_back(&element);
  }
  if (shown.empty()) return {};
  Html cards;
  Html head = note(
      "Each chart shows the grey across an element's edge, averaged along it. Where the profile "
      "and its mirror image differ, the edge is asymmetric, and its true place is less sure. The "
      "offset is how far the detected edge lies toward the bright side; the results are corrected "
      "for it, and their U includes the band.");
  if (shown.size() > kMaxProfiles) {
    head += note(fmt::format("Shortened: the {} of {} profiles with the widest bands.",
                             kMaxProfiles, shown.size()));
    std::ranges::stable_sort(shown, std::greater{},
                             [](const ElementResult* each) { return each->edge.u_offset_px; });
    shown.resize(kMaxProfiles);
  }
  for (const ElementResult* element : shown) cards += profile_card(*element);
  return tag("div", "lead", head + profile_key()) + tag("div", "cards", cards);
}

}  // namespace sigmaray::html
