#include "inspection/contour/contour_ransac.h"

#include <algorithm>
#include <random>

#include "core/statistics.h"

namespace sigmaray {
namespace {

// Conventions. They decide which transition a ray starts from, and enter no point and no u.
constexpr int kMaxHypotheses = 24;  // of each polarity
constexpr int kMaxVoters = 64;
constexpr int kMaxTrials = 120;
constexpr double kMinShare = 0.12;  // of the rays in the image
constexpr double kClearMajority = 0.85;
constexpr double kStrayInTolerances = 3.5;
constexpr double kSteepestForm = 0.25;  // across the contour, per pixel along it

// Takes one polarity's contours out of the scanned rays, the strongest first.
class ContourRansac {
 public:
  ContourRansac(const ElementPlan& element, std::span<const ScannedRay> rays, int sign)
      : element_(&element), rays_(rays), sign_(sign), free_(rays.size()) {
    for (std::size_t i = 0; i < rays.size(); ++i) {
      for (const Transition& transition : rays[i].transitions) {
        if (sign * transition.height > 0) free_[i].push_back(&transition);
      }
      if (rays[i].covers(0)) min_members_ += kMinShare;
    }
  }

  void add_hypotheses(std::vector<ContourHypothesis>& hypotheses) {
    for (int count = 0; count < kMaxHypotheses && choose_voters(); ++count) {
      ContourHypothesis hypothesis = gather(
          consensus(hypotheses.empty() ? ContourModel(*element_) : hypotheses.front().model));
      const auto missing = std::ranges::count(hypothesis.members, nullptr);
      const auto size = static_cast<double>(std::ssize(rays_) - missing);
      if (size == 0) return;
      for (const int way : {1, -1}) follow(hypothesis, way);
      summarise(hypothesis);
      if (size < min_members_) continue;
      add_strays(hypothesis);
      hypotheses.push_back(std::move(hypothesis));
    }
  }

 private:
  // A spread of the rays that still have a transition to give.
  bool choose_voters() {
    std::vector<int> open;
    for (int i = 0; i < std::ssize(free_); ++i) {
      if (!free_[i].empty()) open.push_back(i);
    }
    if (static_cast<double>(open.size()) < std::max(1.0, min_members_)) return false;
    voters_.resize(std::min<std::size_t>(open.size(), kMaxVoters));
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

  double expected_px(const ContourModel& model, int ray) const {
    return model.offset_px(rays_[ray].ray);
  }

  // Every fourth trial is parallel to `guide`. High transitions near the nominal count most.
  ContourModel consensus(const ContourModel& guide) {
    ContourModel best = guide;
    double best_score = 0;
    int trials = kMaxTrials;
    for (int trial = 0; trial < trials; ++trial) {
      const std::optional<ContourModel> model =
          trial % 4 == 0 ? guide.through(draw(0, 1)) : draw_free();
      if (!model) continue;
      double score = 0;
      double votes = 0;
      for (const int ray : voters_) {
        const double offset_px = expected_px(*model, ray);
        const Transition* found = near(ray, offset_px);
        if (found == nullptr) continue;
        const double miss = (found->offset_px - offset_px) / tolerance_px(found->blur_px);
        score += std::abs(found->height) * (1 - square(miss)) / (4 + std::abs(offset_px) / 10);
        votes += 1 - square(miss);
      }
      if (score <= best_score) continue;
      best = *model;
      best_score = score;
      const bool clear = votes >= kClearMajority * static_cast<double>(voters_.size());
      trials = clear ? std::min(kMaxTrials, trial + 4) : kMaxTrials;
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

  std::optional<ContourModel> draw_free() {
    const std::size_t count = element_->kind == ShapeKind::kCircle ? 3 : 2;
    if (voters_.size() < 2 * count) return std::nullopt;
    std::array<Crossing, 3> sample;
    for (std::size_t i = 0; i < count; ++i) sample[i] = draw(i, count);
    return ContourModel(*element_).fitted(std::span(sample).first(count));
  }

  ContourHypothesis gather(ContourModel model) {
    std::vector<Crossing> crossings;
    for (int pass = 0; pass < 2; ++pass) {
      crossings.clear();
      for (const int ray : voters_) {
        if (const Transition* found = near(ray, expected_px(model, ray))) {
          crossings.push_back({&rays_[ray].ray, found->offset_px});
        }
      }
      model = model.fitted(crossings).value_or(model);
    }
    ContourHypothesis hypothesis{model, sign_, std::vector<const Transition*>(rays_.size())};
    for (int i = 0; i < std::ssize(rays_); ++i) take(hypothesis, i, near(i, expected_px(model, i)));
    return hypothesis;
  }

  void take(ContourHypothesis& hypothesis, int ray, const Transition* transition) {
    if (transition == nullptr) return;
    hypothesis.members[ray] = transition;
    std::erase(free_[ray], transition);
  }

  // Rough form may leave the tolerance, as far as its slope allows, where no other edge could be
  // meant.
  const Transition* lone(int ray, int from, double offset_px, const Transition& last) const {
    const auto like = [&](const Transition& one) { return one.height / last.height > kWeakShare; };
    const ScannedRay& before = rays_[(from + rays_.size()) % rays_.size()];
    if (std::ranges::count_if(rays_[ray].transitions, like) != 1 ||
        std::ranges::count_if(before.transitions, like) != 1) {
      return nullptr;
    }
    const double spacing_px = norm(rays_[ray].ray.origin_px - before.ray.origin_px);
    return near(ray, offset_px, 1 + kSteepestForm * spacing_px / tolerance_px(last.blur_px));
  }

  // Walks on from each member while the next ray has a like transition at a like residual.
  void follow(ContourHypothesis& hypothesis, int way) {
    const int size = static_cast<int>(rays_.size());
    const Transition* last = nullptr;
    double residual_px = 0;
    double slope_px = 0;
    for (int step = 0; step < (is_closed(*element_) ? 2 : 1) * size; ++step) {
      const int ray = way > 0 ? step % size : size - 1 - step % size;
      const double model_px = expected_px(hypothesis.model, ray);
      if (hypothesis.members[ray] == nullptr && last != nullptr) {
        const Transition* next = near(ray, model_px + residual_px + slope_px);
        if (next == nullptr) next = lone(ray, ray - way, model_px + residual_px, *last);
        if (next != nullptr && next->height / last->height > kWeakShare &&
            last->height / next->height > kWeakShare) {
          take(hypothesis, ray, next);
        }
      }
      if (const Transition* member = hypothesis.members[ray]) {
        slope_px = last == nullptr ? 0 : member->offset_px - model_px - residual_px;
        residual_px = member->offset_px - model_px;
      }
      last = hypothesis.members[ray];
    }
  }

  // Dust, burrs and steps: the only like transition near the model, and whatever continues it.
  void add_strays(ContourHypothesis& hypothesis) {
    const double reach_px = kStrayInTolerances * tolerance_px(hypothesis.blur_px);
    for (int ray = 0; ray < std::ssize(rays_); ++ray) {
      if (hypothesis.members[ray] != nullptr) continue;
      const double model_px = expected_px(hypothesis.model, ray);
      const auto plausible = [&](const Transition* transition) {
        return std::abs(transition->offset_px - model_px) <= reach_px &&
               sign_ * transition->height > kWeakShare * hypothesis.height &&
               !continues_beside(hypothesis, ray, *transition);
      };
      if (std::ranges::count_if(free_[ray], plausible) == 1) {
        take(hypothesis, ray, *std::ranges::find_if(free_[ray], plausible));
      }
    }
    for (const int way : {1, -1}) follow(hypothesis, way);
  }

  // Whether the transition belongs to another rim, one that most rays cross besides this contour.
  bool continues_beside(const ContourHypothesis& hypothesis, int ray,
                        const Transition& transition) const {
    const double residual_px = transition.offset_px - expected_px(hypothesis.model, ray);
    int members = 0;
    int beside = 0;
    for (const int voter : voters_) {
      if (hypothesis.members[voter] == nullptr) continue;
      ++members;
      if (near(voter, expected_px(hypothesis.model, voter) + residual_px) != nullptr) ++beside;
    }
    return 2 * beside > members;
  }

  static void summarise(ContourHypothesis& hypothesis) {
    std::vector<double> heights;
    std::vector<double> blurs_px;
    for (const Transition* member : hypothesis.members) {
      if (member == nullptr) continue;
      heights.push_back(std::abs(member->height));
      blurs_px.push_back(member->blur_px);
    }
    hypothesis.height = median(std::move(heights));
    hypothesis.blur_px = median(std::move(blurs_px));
  }

  const ElementPlan* element_;
  std::span<const ScannedRay> rays_;
  int sign_;
  std::vector<std::vector<const Transition*>> free_;  // of each ray, in its order
  std::vector<int> voters_;
  double min_members_ = 0;
  std::minstd_rand random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): results must repeat
};

}  // namespace

std::vector<ContourHypothesis> ransac_contours(const ElementPlan& element,
                                               std::span<const ScannedRay> rays) {
  std::vector<ContourHypothesis> hypotheses;
  for (const int sign : {1, -1}) ContourRansac(element, rays, sign).add_hypotheses(hypotheses);
  return hypotheses;
}

}  // namespace sigmaray
