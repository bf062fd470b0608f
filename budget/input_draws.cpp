#include "budget/input_draws.h"

#include "uncertainty/sampling/draws.h"

namespace sigmaray {
namespace {

using Draws = std::array<float, kBlockTrials>;

constexpr std::uint64_t kScaleStream = 256;  // no byte of a name

std::uint64_t key_of(const Budget& budget, std::size_t input) {
  return named_subkey(subkey(budget.seed, 0), budget.inputs[input].name);
}

// √(ν / χ²), which turns a normal draw into one of t. Gamma draws by Marsaglia and Tsang (2000).
TrialBlock t_scales(double dof, std::uint64_t key, std::size_t first) {
  const double shape = dof / 2;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  TrialBlock gammas{};
  Draws normals;
  Draws uniforms;
  for (std::size_t round = 1, open = kBlockTrials; open > 0; ++round) {
    draw_normals(subkey(key, 2 * round), first, normals);
    draw_uniforms(subkey(key, 2 * round + 1), first, uniforms);
    for (std::size_t i = 0; i < kBlockTrials; ++i) {
      const double z = normals[i];
      const double u = uniforms[i];
      const double v = (1 + c * z) * (1 + c * z) * (1 + c * z);
      if (gammas[i] > 0 || v <= 0) continue;
      if (u < 1 - 0.0331 * z * z * z * z || std::log(u) < z * z / 2 + d * (1 - v + std::log(v))) {
        gammas[i] = d * v;
        --open;
      }
    }
  }
  if (shape < 1) {
    draw_uniforms(subkey(key, 0), first, uniforms);
    for (std::size_t i = 0; i < kBlockTrials; ++i) gammas[i] *= std::pow(uniforms[i], 1 / shape);
  }
  for (double& gamma : gammas) gamma = std::sqrt(shape / gamma);
  return gammas;
}

void draw_alone(const BudgetInput& input, std::uint64_t key, std::size_t first, TrialBlock& block) {
  const double u = input.u;
  Draws draws;
  if (input.shape.is_normal()) {
    draw_normals(key, first, draws);
    for (std::size_t i = 0; i < kBlockTrials; ++i) block[i] = u * draws[i];
    return;
  }
  draw_uniforms(key, first, draws);
  if (input.shape == InputShape{Distribution::kRectangular}) {
    const double width = 2 * u * input.shape.limit_per_u();
    for (std::size_t i = 0; i < kBlockTrials; ++i) block[i] = width * (draws[i] - 0.5F);
    return;
  }
  for (std::size_t i = 0; i < kBlockTrials; ++i) block[i] = u * input.shape.quantile(draws[i]);
}

void draw_together(const Budget& budget, const InputGroup& group, std::size_t first,
                   std::vector<TrialBlock>& blocks) {
  for (const std::size_t member : group.members) blocks[member].fill(0);
  for (std::size_t column = 0; column < group.members.size(); ++column) {
    Draws normals;
    draw_normals(key_of(budget, group.members[column]), first, normals);
    for (std::size_t row = 0; row < group.members.size(); ++row) {
      TrialBlock& block = blocks[group.members[row]];
      const double weight = group.root(row, column);
      for (std::size_t i = 0; i < kBlockTrials; ++i) block[i] += weight * normals[i];
    }
  }
  for (const std::size_t member : group.members) {
    const BudgetInput& input = budget.inputs[member];
    for (double& z : blocks[member]) z = input.u * input.shape.from_normal(z);
  }
}

}  // namespace

void draw_inputs(const Budget& budget, std::span<const InputGroup> groups, std::size_t first,
                 std::vector<TrialBlock>& blocks) {
  blocks.resize(budget.inputs.size());
  for (const InputGroup& group : groups) {
    const std::size_t leader = group.members[0];
    const std::uint64_t key = key_of(budget, leader);
    if (group.members.size() == 1) {
      draw_alone(budget.inputs[leader], key, first, blocks[leader]);
    } else {
      draw_together(budget, group, first, blocks);
    }
    const double dof = budget.inputs[leader].t_dof();
    if (std::isinf(dof)) continue;
    // One scale for the group makes it a multivariate t, which keeps the correlations.
    const TrialBlock scales = t_scales(dof, subkey(key, kScaleStream), first);
    for (const std::size_t member : group.members) {
      for (std::size_t i = 0; i < kBlockTrials; ++i) blocks[member][i] *= scales[i];
    }
  }
}

}  // namespace sigmaray
