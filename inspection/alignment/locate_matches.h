// The fine stage of locating: the circles or lines that the edges on a set of rays agree on, by a
// least-squares fit without the edges that lie far off.
//
// Assumes: a contour's edges have one sign and like heights, within a factor of 3. Other edges are
//   strewn at random.
// Valid: where a quarter of the rays are in view, and 5 or more and 40 % of those meet the contour.
// Source: our own, with Chernoff's bound for the evidence; test suite Locate.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "edge/transitions.h"
#include "geometry/shape.h"

namespace sigmaray {

struct Match {
  Shape shape;
  double height = 0;      // of its edges; positive from dark to light
  double support = 0;     // the share of the rays in view that have an edge on it
  double evidence = 0;    // -ln of the chance that the edges around it would line up so well
  double scatter_px = 0;  // of its edges about the shape
  bool even = false;      // nearly complete, and of one height all along
};

// Whether they are one contour where the rays cross them.
bool same_contour(const Match& a, const Match& b, std::span<const Ray> rays);

class Matcher {
 public:
  // `form_px` is how far a contour may depart from its ideal shape.
  Matcher(const ImageView& image, const GreyNoise& noise, const EdgeOptions& options,
          std::vector<Ray> rays, double form_px);

  // Tries the `most` likeliest contours. `kind` is a circle or a line.
  std::vector<Match> find_all(ShapeKind kind, int most) const;

  // The contour nearest `start`. Empty where few rays are in view or have an edge on it.
  std::optional<Match> follow(Match start) const;

 private:
  struct Hit {
    std::size_t ray = 0;
    const Transition* edge = nullptr;
    double miss_px = 0;
  };
  struct Hits {
    std::vector<Hit> near;
    int in_view = 0;
  };

  Hits hits_on(const Match& match) const;
  void propose(ShapeKind kind, std::span<const std::size_t> rays, std::vector<Match>& out) const;
  double evidence(const Match& match, const Hits& hits, double tolerance_px) const;

  static bool is_even(const Match& match, const Hits& hits);

  ImageView image_;
  std::vector<Ray> rays_;
  double form_px_;
  Polarity polarity_;
  std::vector<std::vector<Transition>> edges_;  // by ray
  std::vector<double> lengths_px_;              // of the rays, inside the image
};

// Where the ray leaves the circle or crosses the line; not finite where it does not.
double crossing_px(const Shape& shape, const Ray& ray);

}  // namespace sigmaray
