// Predicted against observed scatter, over repeated frames. It checks repeatability only: an error
// that is the same in every frame stays unseen without a reference.
//
// Assumes: one still part, and independent frames with normal scatter.
// Valid: from kMinVerifiedFrames different frames on. A point counts if it moved, and was used in
//   that many and in 80 % of those in which its element was measured.
// Source: our own, on agreement.h; test suites Verification and Verify.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "inspection/result.h"
#include "inspection/studies/agreement.h"
#include "inspection/studies/diagnostic_tally.h"
#include "inspection/studies/reference_part.h"

namespace sigmaray {

constexpr int kMinVerifiedFrames = 5;

struct Comparison {
  int frames = 0;
  double mean = 0;
  double predicted = 0;  // root mean square over the frames
  double observed = 0;   // standard deviation over the frames; never 0
  double ratio = 0;      // predicted / observed
  Interval limits;       // of the ratio
};

struct VerifiedCharacteristic {
  CharacteristicPlan plan;
  std::string failure;  // empty when compared; else only `scatter.frames` is valid
  Comparison scatter;
  Agreement verdict = Agreement::kInconclusive;
  std::optional<ReferenceCheck> reference;
};

struct VerifiedPoint {
  std::size_t ray = 0;
  Comparison scatter;  // along the ray
};

struct VerifiedElement {
  std::string name;
  std::vector<VerifiedPoint> points;  // those that count
};

// The figures are valid only where `count` is not 0.
struct PointSummary {
  int count = 0;
  int not_counted = 0;  // found in too few frames, or without any scatter
  int too_small = 0;    // points that earn this verdict on their own
  int frames = 0;       // of the median point
  double median_ratio = 0;
  Interval limits;          // of the median ratio
  double mean_miss = 0;     // of |ratio - 1|
  double share_inside = 0;  // of points whose limits hold 1
  Agreement verdict = Agreement::kInconclusive;
};

struct Verification {
  Result first;    // of the first frame that showed the part: the unit, noise and model
  int frames = 0;  // different, readable ones
  int duplicate_frames = 0;
  int unusable_frames = 0;
  bool complete = true;  // every frame was usable, every characteristic measured and compared
  std::vector<VerifiedCharacteristic> characteristics;
  std::vector<VerifiedElement> elements;
  PointSummary points;
  Agreement verdict = Agreement::kInconclusive;
  Diagnostics diagnostics;
};

// Takes the results of one plan. Its memory does not grow with the frames, fingerprints aside.
class Verifier {
 public:
  explicit Verifier(const References& references = {});

  // A result with an error, or with a fingerprint seen before, is only counted.
  void add(const Result& result, std::uint64_t fingerprint);

  // Of the frames so far. Throws DataError if too few of them could be measured.
  Verification verification() const;

 private:
  struct Series {
    int count = 0;
    double mean = 0;
    double squares = 0;  // of the deviations from the mean
    double predicted_squares = 0;

    void add(double value, double predicted);
    std::optional<Comparison> compare(int min_frames) const;
  };

  struct ElementSeries {
    int frames = 0;
    std::vector<Series> rays;
  };

  void compare_characteristics(Verification& verification) const;
  void compare_points(Verification& verification) const;

  Result first_;
  std::set<std::uint64_t> seen_;
  int measured_ = 0;  // frames with an element found
  int duplicates_ = 0;
  int unusable_ = 0;
  bool complete_ = true;
  DiagnosticTally tally_;
  std::vector<Series> characteristics_;
  std::map<std::string, ReferenceSeries> references_;
  std::vector<ElementSeries> elements_;
};

}  // namespace sigmaray
