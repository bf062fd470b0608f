#include "uncertainty/fit_trials/trials.h"

#include <algorithm>
#include <map>
#include <memory>

#include "geometry/fit.h"
#include "uncertainty/fit_trials/envelope_trials.h"
#include "uncertainty/fit_trials/row_program.h"
#include "uncertainty/sampling/draws.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxOperands = 6;
constexpr std::size_t kBlockFloats = std::size_t{1} << 16;  // stays in the cache
constexpr std::size_t kMaxWidth = 512;
constexpr double kProbeStretch = 2;        // makes 64 trials reach beyond four standard deviations
constexpr double kMaxNonlinearity = 0.03;  // there, in standard deviations
constexpr double kMinResidualShare = 1e-3;

using Changes = std::array<ShapeChange, kMaxOperands>;

// Index 0 takes only what repeats, index 1 everything.
template <typename T>
using Passes = std::array<T, 2>;

class Compiler {
 public:
  Compiler(const Problem& problem, const Influences& influences)
      : problem_(&problem), influences_(&influences) {
    for (const Draw& each : influences.draws) {
      program_.add(
          [shape = each.distribution, key = each.key](const Block& block, std::span<float> out) {
            draw(shape, key, block.first_trial, out);
          });
    }
    for (const ElementInfluences& element : influences.elements) add_fit(element);
    probe_ = program_.run(0, kTrialMultiple, probe_memory_);
  }

  const RowProgram& program() const { return program_; }

  Passes<std::uint32_t> add(const Quantity& quantity, bool& linear) {
    if (quantity.form) return add_form(quantity, *quantity.form);
    const std::optional<Changes> slopes = linear_slopes(quantity);
    linear = slopes.has_value();
    if (!slopes) return {add_exact(quantity, 0), add_exact(quantity, 1)};
    return {add_linear(quantity, *slopes, 0), add_linear(quantity, *slopes, 1)};
  }

 private:
  bool repeats(std::uint32_t draw) const { return influences_->draws[draw].repeats; }

  void add_fit(const ElementInfluences& element) {
    Passes<std::uint32_t>& first = fit_rows_.emplace_back();
    for (const int pass : {0, 1}) {
      first[pass] = program_.size();
      for (std::uint32_t part = 0; part < 3; ++part) {
        std::vector<RowTerm> terms;
        if (pass == 1) terms.push_back({first[0] + part, 1});
        for (const auto& [draw, change] : element.shifts) {
          if (repeats(draw) == (pass == 0) && change[part] != 0) {
            terms.push_back({draw, static_cast<float>(change[part])});
          }
        }
        program_.add_sum(std::move(terms));
      }
    }
  }

  static Changes changes_in(const Block& block, std::span<const std::uint32_t> rows,
                            std::size_t trial, double stretch) {
    Changes changes;
    for (std::size_t i = 0; i < 3 * rows.size(); ++i) {
      changes[i / 3][i % 3] = stretch * block.row(rows[i / 3] + i % 3)[trial];
    }
    return changes;
  }

  std::vector<std::uint32_t> operand_rows(const Quantity& quantity, int pass) const {
    std::vector<std::uint32_t> rows;
    rows.reserve(quantity.operands.size());
    for (const std::size_t operand : quantity.operands) rows.push_back(fit_rows_[operand][pass]);
    return rows;
  }

  // The quantity's derivatives, where they describe it as far as the trials reach.
  std::optional<Changes> linear_slopes(const Quantity& quantity) const {
    const std::vector<std::uint32_t> rows = operand_rows(quantity, 1);
    Changes slopes{};
    for (std::size_t i = 0; i < 3 * rows.size(); ++i) {
      const double nudge = 0.05 * std::ranges::max(probe_.row(rows[i / 3] + i % 3));
      for (const double side : {-nudge, nudge}) {
        Changes changes{};
        changes[i / 3][i % 3] = side;
        if (side != 0) slopes[i / 3][i % 3] += value_of(quantity, *influences_, changes) / 2 / side;
      }
    }
    const double value = value_of(quantity, *influences_);
    double variance = 0;
    double worst = 0;
    for (std::size_t trial = 0; trial < probe_.width; ++trial) {
      const Changes changes = changes_in(probe_, rows, trial, kProbeStretch);
      double predicted = 0;
      for (std::size_t i = 0; i < rows.size(); ++i) predicted += slopes[i].dot(changes[i]);
      variance += square(predicted / kProbeStretch) / static_cast<double>(probe_.width);
      worst =
          std::max(worst, square(value_of(quantity, *influences_, changes) - value - predicted));
    }
    if (worst > square(kMaxNonlinearity) * variance) return std::nullopt;
    return slopes;
  }

  std::uint32_t add_linear(const Quantity& quantity, const Changes& slopes, int pass) {
    const std::vector<std::uint32_t> rows = operand_rows(quantity, pass);
    std::vector<RowTerm> terms;
    for (std::uint32_t i = 0; i < 3 * rows.size(); ++i) {
      terms.push_back({rows[i / 3] + i % 3, static_cast<float>(slopes[i / 3][i % 3])});
    }
    return program_.add_sum(std::move(terms));
  }

  std::uint32_t add_exact(const Quantity& quantity, int pass) {
    return program_.add(
        [&quantity, influences = influences_, rows = operand_rows(quantity, pass),
         value = value_of(quantity, *influences_)](const Block& block, std::span<float> out) {
          for (std::size_t trial = 0; trial < out.size(); ++trial) {
            const Changes changes = changes_in(block, rows, trial, 1);
            out[trial] = static_cast<float>(value_of(quantity, *influences, changes) - value);
          }
        });
  }

  // The terms that draws which do not repeat add to each residual; empty where the fit takes
  // them all up.
  std::vector<std::vector<RowTerm>> lasting_residual_terms(std::size_t index) const {
    const FittedElement& element = problem_->elements[index];
    const ElementInfluences& own = influences_->elements[index];
    std::vector<std::vector<RowTerm>> terms;
    for (const FitShift& fit_shift : own.shifts) {
      if (repeats(fit_shift.draw)) continue;
      const std::vector<double> shifts =
          influences_->residual_shifts(element, own.refit, fit_shift);
      const auto [low, high] = std::ranges::minmax(shifts);
      const auto [clean_low, clean_high] = std::ranges::minmax(own.clean_residuals);
      const double least = kMinResidualShare * std::min(clean_high - clean_low, noise_of(index));
      if (high - low <= std::max(least, 1e-9 * own.refit.extent())) continue;
      terms.resize(element.count);
      for (std::size_t i = 0; i < element.count; ++i) {
        terms[i].push_back({fit_shift.draw, static_cast<float>(shifts[i])});
      }
    }
    return terms;
  }

  double noise_of(std::size_t element) const {
    const std::vector<PointShift>& shifts = influences_->points[problem_->elements[element].first];
    return shifts.empty() ? 0 : norm(shifts.front().shift);
  }

  // The first of the rows that hold an element's residuals.
  const Passes<std::uint32_t>& residual_rows(std::size_t index) {
    const auto [known, fresh] = residual_rows_.try_emplace(index);
    Passes<std::uint32_t>& first = known->second;
    if (!fresh) return first;
    const FittedElement& element = problem_->elements[index];
    const ElementInfluences& own = influences_->elements[index];
    first.fill(program_.size());
    for (std::size_t i = 0; i < element.count; ++i) {
      std::vector<RowTerm> terms;
      for (const auto& [draw, shift] : influences_->points[element.first + i]) {
        if (repeats(draw))
          terms.push_back({draw, static_cast<float>(dot(own.refit.normal(i), shift))});
      }
      for (std::uint32_t part = 0; part < 3; ++part) {
        terms.push_back(
            {fit_rows_[index][0] + part, static_cast<float>(-own.refit.slope(i)[part])});
      }
      program_.add_sum(std::move(terms), own.clean_residuals[i]);
    }
    std::vector<std::vector<RowTerm>> lasting = lasting_residual_terms(index);
    if (!lasting.empty()) first[1] = program_.size();
    for (std::uint32_t i = 0; i < lasting.size(); ++i) {
      lasting[i].push_back({first[0] + i, 1});
      program_.add_sum(std::move(lasting[i]));
    }
    return first;
  }

  // The row of a value of the residuals in the rows from `first` on, and the factor it needs.
  RowTerm add_fold(const Quantity& quantity, CharacteristicKind kind, std::uint32_t first) {
    const FittedElement& element = problem_->elements[quantity.operands[0]];
    if (quantity.method != Method::kLeastSquares) {
      const auto envelope = std::make_shared<EnvelopeTrials>(
          quantity.method, slopes_of(element.fit, problem_->points_of(element)),
          influences_->elements[quantity.operands[0]].clean_residuals);
      return {program_.add([=](const Block& block, std::span<float> out) {
                envelope->solve(block.row(first).data(), out);
              }),
              static_cast<float>(radii_in(kind))};
    }
    const std::size_t count = element.count;
    const bool sd = kind == CharacteristicKind::kResidualSd;
    return {program_.add([=](const Block& block, std::span<float> out) {
              (sd ? length_of_rows : range_of_rows)(block.row(first).data(), block.width, count,
                                                    out.data());
            }),
            static_cast<float>(sd ? 1 / std::sqrt(count - minimum_points(element.fit.kind)) : 1)};
  }

  Passes<std::uint32_t> add_form(const Quantity& quantity, CharacteristicKind kind) {
    const std::size_t index = quantity.operands[0];
    const Passes<std::uint32_t> first = residual_rows(index);
    const double clean =
        value_of_residuals(*problem_, quantity, influences_->elements[index].clean_residuals);
    Passes<std::uint32_t> rows{};
    RowTerm fold;
    for (const int pass : {0, 1}) {
      if (pass == 0 || first[1] != first[0]) fold = add_fold(quantity, kind, first[pass]);
      const RowTerm radius{fit_rows_[index][pass] + 2, static_cast<float>(radius_share(quantity))};
      rows[pass] = program_.add_sum({fold, radius}, -clean);
    }
    return rows;
  }

  const Problem* problem_;
  const Influences* influences_;
  RowProgram program_;                           // starts with one row a draw
  std::vector<Passes<std::uint32_t>> fit_rows_;  // the first of each element's three
  std::map<std::size_t, Passes<std::uint32_t>> residual_rows_;
  std::vector<float> probe_memory_;
  Block probe_;  // the first trials, as far as the fits
};

}  // namespace

double value_of(const Quantity& quantity, const Influences& influences,
                std::span<const ShapeChange> changes) {
  std::array<Shape, kMaxOperands> shapes;
  for (std::size_t i = 0; i < quantity.operands.size(); ++i) {
    const LinearisedFit& refit = influences.elements[quantity.operands[i]].refit;
    shapes.at(i) = refit.changed(changes.empty() ? ShapeChange{} : changes[i]);
  }
  return quantity.of_shapes(std::span(shapes).first(quantity.operands.size()));
}

std::vector<Trials> run_trials(const Problem& problem, const Influences& influences,
                               ThreadPool& pool) {
  const std::size_t count = problem.trials;
  Compiler compiler(problem, influences);
  std::vector<Trials> trials;
  std::vector<Passes<std::uint32_t>> rows;
  for (const Quantity& quantity : problem.quantities) {
    Trials& own = trials.emplace_back(Trials{std::vector<float>(count), std::vector<float>(count)});
    rows.push_back(compiler.add(quantity, own.linear));
  }

  const RowProgram& program = compiler.program();
  const std::size_t width =
      std::min(kMaxWidth, padded_trials(1 + kBlockFloats / std::max(1U, program.size())));
  std::vector<std::vector<float>> memory(pool.size());
  pool.for_each((count + width - 1) / width, [&](std::size_t index, int worker) {
    const std::size_t first = index * width;
    const std::size_t used = std::min(width, count - first);
    const Block block = program.run(first, padded_trials(used), memory[worker]);
    for (std::size_t i = 0; i < trials.size(); ++i) {
      std::copy_n(block.row(rows[i][0]).data(), used, &trials[i].repeat[first]);
      std::copy_n(block.row(rows[i][1]).data(), used, &trials[i].total[first]);
    }
  });
  return trials;
}

}  // namespace sigmaray
