// Parts that are damaged at random do not conform, and clean ones get no warning.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/inspection/damaged_part.h"
#include "tests/support/figure.h"

namespace sigmaray::test {
namespace {

constexpr std::array kDamages{"missing", "doubled",  "moved",  "bent", "broken",
                              "nicked",  "serrated", "hidden", "cut"};

int parts_to_try() { return runs_or(200); }

// A good part, with a little form, whose edge `edge` can then be damaged.
class Workshop {
 public:
  explicit Workshop(int seed) : random_(seed) {
    part.ring = between(0, 1) < 0.7;
    part.centre += Vec2{between(-3, 3), between(-3, 3)};
    part.size_px[0] = part.ring ? between(50, 92) : between(6, 40);
    part.size_px[1] =
        part.ring ? std::max(15.0, part.size_px[0] - between(12, 50)) : between(7, 40);
    part.blur_px = between(0.6, 1.6);
    part.noise_grey = between(0.5, 3.5);
    part.rays = std::array{12, 36, 50, 100, 100, 100, 180}[random_() % 7];
    for (const int each : {0, 1})
      part.course[each] = wave(part.length_px(each) / order(2, 5), between(0, 0.1), between(0, 7));
    edge_ = static_cast<int>(random_() % 2);
  }

  // Returns whether the part is then bad whatever its sizes.
  bool damage(std::string_view kind) {
    const double length_px = part.length_px(edge_);
    const double at_px = between(0.05, 0.8) * length_px;
    if (kind == "missing") return remove_second_edge();
    if (kind == "broken") return break_through(part.edge_at(edge_, at_px));
    if (kind == "doubled") punch_twice();
    if (kind == "moved")
      part.bore_shift = spread(0.4, 0.8 * (part.ring ? part.size_px[0] - part.size_px[1] : 12)) *
                        unit_vector(between(0, 7));
    if (kind == "bent")
      part.course[edge_] = wave(length_px / (part.ring ? order(2, 8) : between(0.7, 4)),
                                spread(0.4, 7), between(0, 7));
    if (kind == "serrated") serrate();
    if (kind == "nicked" || kind == "hidden" || kind == "cut") {
      const double long_px = spread(3, std::min(50.0, length_px / 6));
      const double start_px = kind == "cut" ? (part.ring ? 0 : length_px - long_px) : at_px;
      part.course[edge_] = notch(start_px, long_px, -spread(1, 10));
      const Vec2 place = part.edge_at(edge_, start_px + long_px / 2);
      if (kind == "hidden")
        part.cover = [=, radius_px = long_px + between(8, 25)](Vec2 other) {
          return norm(other - place) < radius_px;
        };
      if (kind == "cut") part.width = static_cast<int>(place.x - between(0, 1) * long_px - 10);
    }
    return false;
  }

  DrawnPart part;

 private:
  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }
  double spread(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  int order(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  bool remove_second_edge() {
    part.course[1] = [](double) { return 500; };
    return true;
  }

  bool break_through(Vec2 place) {
    const Vec2 across = part.ring ? normalized(place - part.centre) : Vec2{0, 1};
    part.cut = [=, half_px = spread(1, 25), centre = part.centre, ring = part.ring](Vec2 other) {
      return std::abs(cross(across, other - place)) < half_px &&
             (!ring || dot(across, other - centre) > 0);
    };
    return true;
  }

  // The second stroke takes a sickle from one side of the bore, or a step from the bar.
  void punch_twice() {
    const double shift_px = spread(1, 10);
    const double from = between(0, 7);
    part.course[1] = [=, radius_px = part.size_px[1], ring = part.ring](double along_px) {
      if (!ring) return along_px > 20 * from + 20 ? -shift_px : 0;
      const double turn = along_px / radius_px - from;
      return std::min(0.0, radius_px - shift_px * std::cos(turn) -
                               std::sqrt(square(radius_px) - square(shift_px * std::sin(turn))));
    };
  }

  // Mostly in step with the rays, or nearly. Teeth that are under 4 blurs apart cannot be seen.
  void serrate() {
    const int steps = part.ring ? part.rays : part.rays - 1;
    int teeth = std::array{
        steps, steps, steps - 1, steps + 1, steps / 2, 2 * steps, order(10, 120)}[random_() % 7];
    while (part.length_px(edge_) / teeth < 4 * part.blur_px + 1) teeth /= 2;
    part.course[edge_] = wave(part.length_px(edge_) / teeth, spread(0.4, 3), between(0, 7));
  }

  std::mt19937 random_;
  int edge_ = 0;
};

// By more than U, where there is one.
bool is_out_of_tolerance(const DrawnPart& part, const Result& result) {
  const std::vector<double> truths = part.true_values();
  for (std::size_t i = 0; i < truths.size(); ++i) {
    const CharacteristicResult& each = result.characteristics[i];
    const double margin = each.ok() ? each.estimate.expanded : 0;
    const Tolerance limits = each.plan.tolerance.value_or(Tolerance{});
    if (truths[i] > limits.upper.value_or(HUGE_VAL) + margin ||
        truths[i] < limits.lower.value_or(-HUGE_VAL) - margin)
      return true;
  }
  return false;
}

TEST(DamageProperty, BadPartsDoNotConform) {
  int bad = 0;
  std::vector<std::string> passed;
  for (int seed = 0; bad < parts_to_try(); ++seed) {
    Workshop workshop(seed);
    const std::string_view kind = kDamages[seed % kDamages.size()];
    const bool ruined = workshop.damage(kind);
    const Result result = workshop.part.measure(kIdealBench, seed);
    if (!ruined && !is_out_of_tolerance(workshop.part, result)) continue;
    ++bad;
    if (result.verdict() == Verdict::kConforming)
      passed.push_back(fmt::format("{} ({})", seed, kind));
  }
  EXPECT_LE(figure("bad parts that conform, %", 100.0 * static_cast<double>(passed.size()) / bad),
            0.5);
  fmt::print("of {}: {}\n", bad, fmt::join(passed, ", "));
}

TEST(DamageProperty, CleanPartsGetNoWarning) {
  std::vector<std::string> warned;
  int conforming = 0;
  for (int seed = 0; seed < parts_to_try(); ++seed) {
    const DrawnPart part = Workshop(1'000'000 + seed).part;
    const Result result = part.measure(kIdealBench, seed);
    conforming += result.verdict() == Verdict::kConforming ? 1 : 0;
    std::vector<std::string> texts = result.diagnostics.warnings();
    add_new(texts, part.measure("", seed).diagnostics.warnings());
    if (!texts.empty() || !result.complete())
      warned.push_back(fmt::format("{}: {}", seed, fmt::join(texts, "; ")));
  }
  EXPECT_LE(figure("clean parts with a warning, %",
                   100.0 * static_cast<double>(warned.size()) / parts_to_try()),
            1);
  EXPECT_GE(figure("clean parts that conform, %", 100.0 * conforming / parts_to_try()), 99);
  fmt::print("{}\n", fmt::join(warned, "\n"));
}

}  // namespace
}  // namespace sigmaray::test
