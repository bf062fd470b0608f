// What to measure, as read from a plan file. Element geometry is in pixels, except where the
// plan is for a tactile machine: then it is in the plan's unit.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostics.h"
#include "core/units.h"
#include "edge/settings.h"
#include "geometry/characteristic.h"
#include "inspection/plan/axes_plan.h"
#include "inspection/plan/budget_plan.h"
#include "inspection/plan/optics_plan.h"
#include "uncertainty/decision.h"

namespace sigmaray {

struct ElementPlan {
  std::string name;
  ShapeKind kind = ShapeKind::kCircle;
  Vec2 centre_px;  // a circle's `center`, a point's `at`
  double radius_px = 0;
  double arc_from_deg = 0;
  double arc_span_deg = 360;  // above 0
  Vec2 from_px;               // lines
  Vec2 to_px;
  Vec2 direction{1, 0};  // of a point's ray; of length 1
  double search_px = 20;
  int rays = 100;
  EdgeOptions edge;
  bool reject_outliers = true;
  std::optional<double> max_gap_px;  // as stated; see Allowance for the defaults
  std::optional<double> max_outlier_px;
  Light light = Light::kUnknown;
  bool needs_peaks = false;  // a form value or a touching circle is taken from it
  bool takes_pin = false;    // its inscribed circle is

  bool placed = true;             // it has nominal geometry, which given points do not need
  std::optional<double> scatter;  // expected of a point, in the plan's unit
  std::size_t view = 0;           // index into Plan::views, if there are any
  std::vector<std::size_t>
      joins;  // if not empty, it has these elements' points and no rays of its own
};

inline bool is_closed(const ElementPlan& element) {
  return element.kind == ShapeKind::kCircle && element.arc_span_deg >= 360;
}

// The radius, or half a line's length.
inline double size_px(const ElementPlan& element) {
  return element.kind == ShapeKind::kCircle ? element.radius_px
                                            : norm(element.to_px - element.from_px) / 2;
}

// Along the contour; 0 for a point.
inline double length_px(const ElementPlan& element) {
  if (element.kind == ShapeKind::kPoint) return 0;
  return (element.kind == ShapeKind::kCircle ? radians(element.arc_span_deg) : 2) *
         size_px(element);
}

inline Shape nominal_shape(const ElementPlan& element) {
  if (element.kind != ShapeKind::kLine) return {element.kind, element.centre_px, element.radius_px};
  return {element.kind, (element.from_px + element.to_px) / 2, 0,
          normalized(element.to_px - element.from_px)};
}

// What a prediction is to reach.
struct Target {
  std::optional<double> expanded;  // U, in the characteristic's unit
  std::optional<double> ratio;     // U/T
};

struct CharacteristicPlan {
  std::string name;
  CharacteristicKind kind = CharacteristicKind::kDiameter;
  std::vector<std::size_t> of;  // indices into Plan::elements
  std::optional<double> nominal;
  std::optional<Tolerance> tolerance;  // in the plan's unit
  double uncorrected_bias = 0;
  Method method = Method::kLeastSquares;
  Vec2 at;  // a position's nominal place, in the plan's unit and the part frame
  Target target;
  bool is_signed = false;                       // an angle from 0 to 360
  DecisionRule rule = DecisionRule::kInterval;  // the plan's
};

// A zone's width or a touching circle, which the highest and the lowest points decide.
inline bool rests_on_peaks(const CharacteristicPlan& wanted) {
  return wanted.kind == CharacteristicKind::kRoundness ||
         wanted.kind == CharacteristicKind::kStraightness || wanted.method == Method::kInscribed ||
         wanted.method == Method::kCircumscribed;
}

// As the plan writes it.
inline std::string_view method_name(const CharacteristicPlan& wanted) {
  return wanted.is_signed ? "signed" : name_of(wanted.method);
}

// The datums are indices into Plan::elements.
struct FramePlan {
  std::vector<std::size_t> origin;  // a circle or point, or two lines
  std::vector<std::size_t> axis;    // a line, or two circles or points
  Vec2 offset;                      // the origin's coordinates in the part frame
  double axis_deg = 0;              // the axis's direction in the part frame
};

struct LocatePlan {
  std::size_t element = 0;
  double reach_px = 0;
};

struct ScalePlan {
  double pixel_size_um = 0;
  std::optional<double> u_pixel_size_um;
};

// One of several images that make a measurement.
struct ViewPlan {
  std::string name;
  Vec2 stage;  // the machine coordinates of its top-left pixel, in the plan's unit
};

// [predict]
struct ForecastPlan {
  bool tactile = false;
  std::optional<double> scatter;  // as an element's
  bool from_residuals = false;    // each element's scatter has its fit's degrees of freedom
  double blur_px = 1.5;
  Target target;
};

// [probe]: how a stylus is qualified on a sphere. Lengths are in the plan's unit.
struct ProbePlan {
  int points = 0;
  std::optional<double> scatter;
  bool from_residuals = false;
  double u_sphere = 0;  // of the sphere's calibrated diameter
};

struct Plan {
  std::string text;  // the file, as UTF-8
  std::string type = "default";
  Unit unit = Unit::kPixel;
  double coverage = 0.95;
  int trials = 10000;
  std::uint64_t seed = 1;
  std::optional<int> bits;  // [image] bits: the camera's depth, where files do not show it
  Criterion criterion = Criterion::kDynamicThreshold;  // also in every element's `edge`
  std::vector<DiagnosticCode> accept;
  std::optional<LocatePlan> locate;
  std::optional<FramePlan> frame;
  AxesPlan axes;
  DecisionRule rule = DecisionRule::kInterval;  // also in every characteristic
  std::optional<ScalePlan> scale;
  OpticsPlan optics;  // its light is also in every element
  IntervalRule interval;
  BudgetPlan budget;
  ForecastPlan forecast;
  std::optional<ProbePlan> probe;
  std::vector<ViewPlan> views;  // empty for a single image
  std::vector<ElementPlan> elements;
  std::vector<CharacteristicPlan> characteristics;
};

// What is looked for in one view's image: its elements, in order and shifted, and [locate] if that
// is among them.
Plan plan_of_view(const Plan& plan, std::size_t view, Vec2 shift_px);

// Given points need no nominal geometry, and lose no outliers unless the plan says so.
enum class PlanUse { kImages, kPoints, kForecast };

// Both throw SettingsError naming the source, the line and the rule.
Plan parse_plan(std::string_view bytes, std::string_view source_name,
                PlanUse use = PlanUse::kImages);
Plan load_plan(const std::filesystem::path& file, PlanUse use = PlanUse::kImages);

}  // namespace sigmaray
