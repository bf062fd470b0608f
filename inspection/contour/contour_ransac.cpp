#include "inspection/contour/contour_ransac.h"

#include <algorithm>
#include <random>

#include "core/statistics.h"

namespace sigmaray {
namespace {

constexpr int kMostTraces = 24;  // of each polarity
constexpr int kMostVoters = 64;
constexpr int kMostTrials = 120;
constexpr double kLeastShare = 0.12;  // of the rays in the image
constexpr double kClearMajority = 0.85;
constexpr double kStrayInTolerances = 3.5;

// Takes one polarity's contours out of the survey, the strongest first.
class Tracer {
 public:
  Tracer(const ElementPlan& element, std::span<const SurveyedRay> rays, int sign)
      : element_(&element), rays_(rays), sign_(sign), free_(rays.size()) {
    for (std::size_t i = 0; i < rays.size(); ++i) {
      for (const Transition& transition : rays[i].transitions) {
        if (sign * transition.height > 0) free_[i].push_back(&transition);
      }
      if (rays[i].covers(0)) least_members_ += kLeastShare;
    }
  }

  void add_traces(std::vector<Trace>& traces) {
    for (int count = 0; count < kMostTraces && choose_voters(); ++count) {
      Trace trace = gather(consensus(traces.empty() ? Course(*element_) : traces.front().course));
      const auto missing = std::ranges::count(trace.members, nullptr);
      const auto size = static_cast<double>(std::ssize(rays_) - missing);
      if (size == 0) return;
      for (const int way : {1, -1}) follow(trace, way);
      summarise(trace);
      if (size < least_members_) continue;
      add_strays(trace);
      traces.push_back(std::move(trace));
    }
  }

 private:
  // A spread of the rays that still have a transition to give.
  bool choose_voters() {
    std::vector<int> open;
    for (int i = 0; i < std::ssize(free_); ++i) {
      if (!free_[i].empty()) open.push_back(i);
    }
    if (static_cast<double>(open.size()) < std::max(1.0, least_members_)) return false;
    voters_.resize(std::min<std::size_t>(open.size(), kMostVoters));
    for (std::size_t i = 0; i < voters_.size(); ++i) {
      voters_[i] = open[i * open.size() / voters_.size()];
    }
    return true;
  }

  // The free transition nearest to an offset, if within so many tolerances of it.
  const Transition* near(int ray, double offset_px, double tolerances = 1) const {
    const auto& free = free_[ray];
    if (free.empty()) return nullptr;
    auto best = std::ranges::lower_bound(free, offset_px, {}, &Transition::offset_px);
    if (best == free.end() || (best != free.begin() &&
                               offset_px - best[-1]->offset_px < best[0]->offset_px - offset_px)) {
      --best;
    }
    const double distance_px = std::abs((*best)->offset_px - offset_px);
    return distance_px <= tolerances * tolerance_px((*best)->blur_px) ? *best : nullptr;
  }

  double expected_px(const Course& course, int ray) const {
    return course.offset_px(rays_[ray].ray);
  }

  // Every fourth trial is parallel to `guide`. High transitions near the nominal count most.
  Course consensus(const Course& guide) {
    Course best = guide;
    double best_score = 0;
    int trials = kMostTrials;
    for (int trial = 0; trial < trials; ++trial) {
      const std::optional<Course> course = trial % 4 == 0 ? guide.through(draw(0, 1)) : draw_free();
      if (!course) continue;
      double score = 0;
      double votes = 0;
      for (const int ray : voters_) {
        const double offset_px = expected_px(*course, ray);
        const Transition* found = near(ray, offset_px);
        if (found == nullptr) continue;
        const double miss = (found->offset_px - offset_px) / tolerance_px(found->blur_px);
        score += std::abs(found->height) * (1 - square(miss)) / (4 + std::abs(offset_px) / 10);
        votes += 1 - square(miss);
      }
      if (score <= best_score) continue;
      best = *course;
      best_score = score;
      const bool clear = votes >= kClearMajority * static_cast<double>(voters_.size());
      trials = clear ? std::min(kMostTrials, trial + 4) : kMostTrials;
    }
    return best;
  }

  // A transition from the `part`-th of `parts` stretches of the voters, the higher of two draws.
  Crossing draw(std::size_t part, std::size_t parts) {
    const int ray = voters_[(part * voters_.size() + random_() % voters_.size()) / parts];
    const Transition* one = free_[ray][random_() % free_[ray].size()];
    const Transition* other = free_[ray][random_() % free_[ray].size()];
    return {&rays_[ray].ray,
            (sign_ * one->height > sign_ * other->height ? one : other)->offset_px};
  }

  std::optional<Course> draw_free() {
    const std::size_t count = element_->kind == ShapeKind::kCircle ? 3 : 2;
    if (voters_.size() < 2 * count) return std::nullopt;
    std::array<Crossing, 3> sample;
    for (std::size_t i = 0; i < count; ++i) sample[i] = draw(i, count);
    return Course(*element_).fitted(std::span(sample).first(count));
  }

  Trace gather(Course course) {
    std::vector<Crossing> crossings;
    for (int pass = 0; pass < 2; ++pass) {
      crossings.clear();
      for (const int ray : voters_) {
        if (const Transition* found = near(ray, expected_px(course, ray))) {
          crossings.push_back({&rays_[ray].ray, found->offset_px});
        }
      }
      course = course.fitted(crossings).value_or(course);
    }
    Trace trace{course, sign_, std::vector<const Transition*>(rays_.size())};
    for (int i = 0; i < std::ssize(rays_); ++i) take(trace, i, near(i, expected_px(course, i)));
    return trace;
  }

  void take(Trace& trace, int ray, const Transition* transition) {
    if (transition == nullptr) return;
    trace.members[ray] = transition;
    std::erase(free_[ray], transition);
  }

  // Walks on from each member while the next ray has a like transition at a like residual.
  void follow(Trace& trace, int way) {
    const int size = static_cast<int>(rays_.size());
    const Transition* last = nullptr;
    double residual_px = 0;
    double slope_px = 0;
    for (int step = 0; step < (is_closed(*element_) ? 2 : 1) * size; ++step) {
      const int ray = way > 0 ? step % size : size - 1 - step % size;
      const double course_px = expected_px(trace.course, ray);
      if (trace.members[ray] == nullptr && last != nullptr) {
        const Transition* next = near(ray, course_px + residual_px + slope_px);
        if (next != nullptr && next->height / last->height > kWeakShare &&
            last->height / next->height > kWeakShare) {
          take(trace, ray, next);
        }
      }
      if (const Transition* member = trace.members[ray]) {
        slope_px = last == nullptr ? 0 : member->offset_px - course_px - residual_px;
        residual_px = member->offset_px - course_px;
      }
      last = trace.members[ray];
    }
  }

  // Dust, burrs and steps: the only like transition near the course, and whatever continues it.
  void add_strays(Trace& trace) {
    const double reach_px = kStrayInTolerances * tolerance_px(trace.blur_px);
    for (int ray = 0; ray < std::ssize(rays_); ++ray) {
      if (trace.members[ray] != nullptr) continue;
      const double course_px = expected_px(trace.course, ray);
      const auto plausible = [&](const Transition* transition) {
        return std::abs(transition->offset_px - course_px) <= reach_px &&
               sign_ * transition->height > kWeakShare * trace.height &&
               !continues_beside(trace, ray, *transition);
      };
      if (std::ranges::count_if(free_[ray], plausible) == 1) {
        take(trace, ray, *std::ranges::find_if(free_[ray], plausible));
      }
    }
    for (const int way : {1, -1}) follow(trace, way);
  }

  // Whether the transition belongs to another rim, one that most rays cross besides this contour.
  bool continues_beside(const Trace& trace, int ray, const Transition& transition) const {
    const double residual_px = transition.offset_px - expected_px(trace.course, ray);
    int members = 0;
    int beside = 0;
    for (const int voter : voters_) {
      if (trace.members[voter] == nullptr) continue;
      ++members;
      if (near(voter, expected_px(trace.course, voter) + residual_px) != nullptr) ++beside;
    }
    return 2 * beside > members;
  }

  static void summarise(Trace& trace) {
    std::vector<double> heights;
    std::vector<double> blurs_px;
    for (const Transition* member : trace.members) {
      if (member == nullptr) continue;
      heights.push_back(std::abs(member->height));
      blurs_px.push_back(member->blur_px);
    }
    trace.height = median(std::move(heights));
    trace.blur_px = median(std::move(blurs_px));
  }

  const ElementPlan* element_;
  std::span<const SurveyedRay> rays_;
  int sign_;
  std::vector<std::vector<const Transition*>> free_;  // of each ray, in its order
  std::vector<int> voters_;
  double least_members_ = 0;
  std::minstd_rand random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): results must repeat
};

}  // namespace

std::vector<Trace> trace_contours(const ElementPlan& element, std::span<const SurveyedRay> rays) {
  std::vector<Trace> traces;
  for (const int sign : {1, -1}) Tracer(element, rays, sign).add_traces(traces);
  return traces;
}

}  // namespace sigmaray
