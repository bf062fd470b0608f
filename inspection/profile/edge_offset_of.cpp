#include "inspection/profile/edge_offset_of.h"

#include <algorithm>
#include <cmath>

#include "core/formats/transfer_toml.h"
#include "core/transformed.h"
#include "inspection/profile/contour_waves.h"
#include "inspection/profile/gamma_trials.h"

namespace sigmaray {
namespace {

class OffsetJudge {
 public:
  OffsetJudge(const BenchKnowledge& bench, const ImagePoints& view, std::size_t index,
              Diagnostics& diagnostics)
      : bench_(&bench),
        element_(&view.elements[index]),
        profile_(&view.profiles[index]),
        conditions_(view.points.conditions[index]),
        tag_(view.input.tags.transfer),
        said_(&diagnostics) {
    conditions_.wall_px = bench.wall_px;
    shape_ = conditions_.shape.value_or(EdgeShape{.width_px = conditions_.width_px()});
  }

  EdgeOffset run(bool closed) {
    EdgeOffset offset = bench_->calibration ? calibrated(*bench_->calibration) : declared();
    if (!bench_->calibration) {
      offset.u_px = std::hypot(offset.u_px, tag_u_px());
      // A forecast's points are nominal, but measured ones would be corrected by about this much.
      const bool foreseen = profile_->bins.empty() && optics().light == Light::kCollimated;
      offset.size_px = std::hypot(
          foreseen ? Coherence{}.collimated * shape_.width_px : offset.offset_px, offset.u_px);
    }
    warn_of_second_step();
    add_waves(closed, offset);
    return offset;
  }

 private:
  const OpticsPlan& optics() const { return bench_->optics; }
  bool thin() const { return bench_->wall_px == 0.0; }
  bool clipped() const { return clipping_u_px(conditions_) > ideal_bench_u_px(conditions_); }

  EdgeOffset calibrated(const EdgeCalibration& calibration) {
    EdgeOffset offset{calibration.offset_px, calibrated_offset_u_px(calibration, conditions_),
                      std::hypot(calibration.offset_px, clipping_u_px(conditions_),
                                 ideal_bench_u_px(conditions_)),
                      EdgeLevel::kCalibrated};
    const std::string difference = unlike_target(calibration.conditions, conditions_);
    if (difference.empty()) return offset;
    said_->add_about(element_->name, "edge-unlike-target",
                     "the edge's profile is unlike the calibration target's ({}), which widens U; "
                     "restore focus and light, or run `calibrate edge` on a part like this one",
                     difference);
    offset.u_px =
        std::max(offset.u_px, std::hypot(offset.offset_px, unknown_offset_u_px(conditions_)));
    offset.level = EdgeLevel::kNothingKnown;
    return offset;
  }

  EdgeOffset declared() {
    const bool collimated = optics().light == Light::kCollimated;
    EdgeOffset unknown{.u_px = unknown_offset_u_px(conditions_)};
    if (!collimated && (optics().light != Light::kDiffuse || !bench_->wall_px)) return unknown;
    if (collimated && !conditions_.shape && !profile_->bins.empty()) return unknown;
    const Correction coherence = collimated ? coherence_correction(conditions_) : Correction{};

    double variance = 0;
    for (const double u_px :
         {coherence.u_px, wall_u_px(conditions_), gamma_u_px(), ideal_bench_u_px(conditions_),
          clipping_u_px(conditions_), second_step_u_px(conditions_),
          slope_shift_px(shape_.slope, shape_.width_px)})
      variance += square(u_px);
    double u_px = std::sqrt(variance);
    // A wall or a gamma would mislead the correction, and the profile cannot rule them out.
    if (collimated && (!bench_->wall_px || !optics().gamma)) u_px = std::max(u_px, unknown.u_px);
    const double asymmetry = unexplained_asymmetry(collimated);
    if ((asymmetry > kTraceOfAsymmetry || looks_coded()) && !clipped() &&
        shape_.second_step_px == 0) {
      said_->add_about(
          element_->name, "optics-contradicted",
          "the edge's profile is lopsided by {:.1f} % of its contrast, which the plan's "
          "[optics] do not explain, so U is that of an unknown bench; check the light, "
          "gamma and thickness, or run `calibrate edge`",
          100 * shape_.asymmetry());
      return {.u_px = std::max(unknown.u_px, u_px)};
    }
    const double shown_px = std::min(unknown.u_px, asymmetry_u_px(asymmetry, shape_.width_px));
    return {coherence.offset_px, std::max(u_px, shown_px), 0, EdgeLevel::kDeclared};
  }

  // A condenser is lopsided by up to 0.025, and collimated light by more only through ringing,
  // which leaves no tails. A wall gives up to 0.035 for each width of its half shadow, and a gamma
  // 0.03.
  double unexplained_asymmetry(bool collimated) const {
    if (collimated && shape_.odd[0] > -0.01) return 0;
    const double walls = bench_->wall_px.value_or(HUGE_VAL) / shape_.width_px;
    return std::max(0.0, shape_.sure_asymmetry() - 0.035 * walls - (collimated ? 0.025 : 0) -
                             (optics().gamma ? 0 : 0.03));
  }

  // In linear data the dark side is not the noisier one.
  bool looks_coded() const {
    return optics().gamma && shape_.noise_rise < 0.8 &&
           evidence_for({kHighestGamma}, *profile_, shape_) == Evidence::kFor;
  }

  double shift_by(Transfer transfer) const {
    // A forecast has no greys, and takes a backlight's.
    const bool seen = !profile_->bins.empty();
    return std::abs(transfer_offset_px(transfer, seen ? profile_->dark_grey : 0,
                                       seen ? profile_->bright_grey : kWhite, shape_.width_px));
  }

  double gamma_u_px() const {
    if (optics().gamma) return 0;
    const bool symmetric =
        optics().light == Light::kDiffuse && thin() && conditions_.shape && !clipped();
    return kAtEitherLimit * shift_by(gamma_limit(*profile_, shape_, symmetric));
  }

  // Some programs tag linear data too, so the profile has the last word.
  double tag_u_px() {
    if (!tag_ || tag_->linear()) return 0;
    const std::string gamma = format_transfer(*tag_);
    if (optics().gamma) {
      if (std::abs(optics().gamma->gamma / tag_->gamma - 1) > 0.05)
        say_once({"gamma-tag-unused",
                  fmt::format("the file states gamma = {}, but the plan's gamma is used", gamma)});
      return 0;
    }
    const Evidence evidence =
        conditions_.shape && !clipped() ? evidence_for(*tag_, *profile_, shape_) : Evidence::kOpen;
    if (evidence == Evidence::kFor) {
      say_once(
          {"gamma-tag",
           fmt::format(
               "the file states a gamma, and the edges bear it out; this shifts them and widens U, "
               "so set `gamma = {}` under [optics]",
               gamma)});
    } else {
      say_once(
          {"gamma-tag-unused",
           fmt::format("the file states gamma = {}, which the edges do not bear out, so it is not "
                       "applied; state `gamma` under [optics]",
                       gamma)});
    }
    // A profile that is lopsided for another reason cannot refute the tag.
    const bool refuted =
        evidence == Evidence::kAgainst && shape_.sure_asymmetry() < kTraceOfAsymmetry;
    return refuted ? 0 : shift_by(*tag_) / kBoundPerU;
  }

  void say_once(Diagnostic diagnostic) { said_->merge({std::move(diagnostic)}); }

  void warn_of_second_step() {
    const auto& target = bench_->calibration ? bench_->calibration->conditions.shape : std::nullopt;
    if (shape_.second_step_px == 0 || (target && target->second_step_px > 0)) return;
    said_->add_about(
        element_->name, "second-step",
        "the edge rises in two steps, as at a chamfer or a half shadow, and the one that "
        "is meant may lie {:.1f} px away, which widens U; change the light or magnify more",
        shape_.second_step_px);
  }

  void add_waves(bool closed, EdgeOffset& offset) {
    // A wall moves an edge by up to 2.5 times the width that it adds, and a half shadow by less.
    constexpr double kShiftPerWidth = 2.5 / kBoundPerU;
    constexpr double kMaxUnevenness = 0.2;  // lenses and a part's tilt stay below this

    const ContourWaves waves = contour_waves(*element_, closed);
    const double widest_px = std::ranges::max(waves.one_sided_px);
    const bool uneven = widest_px > kMaxUnevenness * shape_.width_px;
    if (uneven) {
      said_->add_about(
          element_->name, "edge-uneven",
          "the edge is {:.1f} px wider on one side than on the other, as from a shadow or a "
          "tilt, which widens U; align part and light with the lens",
          2 * widest_px);
      // The narrow side is the true one, so the mean is off too.
      offset.u_px = std::hypot(offset.u_px, kShiftPerWidth * widest_px);
    }
    // Where there is no wall, a wider edge only has more of the same offset.
    const double in_proportion = offset.size_px / shape_.width_px;
    const auto add = [&](const std::vector<double>& wave, double factor) {
      if (std::ranges::max(wave) > 0)
        offset.waves_px.push_back(transformed(wave, [&](double each) { return factor * each; }));
    };
    add(waves.one_sided_px,
        thin() && !uneven ? in_proportion : std::max(in_proportion, kShiftPerWidth));
    add(waves.two_sided_px, in_proportion);
    add(waves.light, closed ? slope_shift_px(1 / element_->fit_px.radius, shape_.width_px) : 0);
  }

  const BenchKnowledge* bench_;
  const ElementPoints* element_;
  const ContourProfile* profile_;
  EdgeConditions conditions_;
  EdgeShape shape_;
  std::optional<Transfer> tag_;
  Diagnostics* said_;
};

}  // namespace

EdgeOffset edge_offset_of(const BenchKnowledge& bench, const ImagePoints& view, std::size_t index,
                          bool closed, Diagnostics& diagnostics) {
  if (!view.elements[index].failure.empty()) return {};
  return OffsetJudge(bench, view, index, diagnostics).run(closed);
}

}  // namespace sigmaray
