// A characteristic's plain scatter over frames of a still scene, and what a prediction that falls
// short of it must add. It catches what no model of the points foresees: air, a rough edge's peaks,
// an element that tilts or bends by itself.
//
// Assumes: normal scatter. What grey noise explained follows the points' noise to another image,
//   and the rest stays as it was seen.
// Valid: from two frames on. An excess within chance does not count, and so stays unknown: up to
//   55 % of the prediction with 10 frames, and 20 % with 40. On a restless rig, these are 20 % and
//   3 %.
// Source: our own, with Student's t of JCGM 100, G.3; test suites NoiseFrameScatter and Accuracy.
#pragma once

#include <map>
#include <string>

namespace sigmaray {

// From this many standard deviations on, an excess of scatter begins to count.
double chance_limit(double freedom);

// Student's factor over the normal one at 95 %, for a standard deviation from few frames.
// `correlation` is that between successive frames, which makes them count for fewer.
double few_frames_widening(double freedom, double correlation = 0);

// In pixels, or in degrees for an angle.
struct ObservedScatter {
  double sd = 0;
  double predicted = 0;   // for those frames, without a model
  double point_u_px = 0;  // the grey-noise term of its points in them
  double freedom = 0;
  double correlation = 0;  // between successive frames; 0 where it may be chance
  bool restless = false;   // the rig clearly has some excess, which makes this one's likelier

  bool is_clear_excess() const;

  // From 0 where grey noise explains the scatter, to 1 where it clearly does not.
  double excess_weight() const;

  // The most that it may well be, for an image whose points have this grey-noise term.
  double most(double now_point_u_px) const;

  // What must be added in quadrature to `u_repeat`, for such an image. A prediction that is
  // `independent` of these frames stands unless they refute it.
  double shortfall(double u_repeat, double now_point_u_px, bool independent) const;
};

// By what is measured, in the words of scatter_key().
using ObservedScatters = std::map<std::string, ObservedScatter>;

}  // namespace sigmaray
