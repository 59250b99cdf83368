#include "qca/methods/mps/pass.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace misca::qca::mps {

std::vector<double> lagrange_weights(std::span<const double> nodes, double at) {
  std::vector<double> weights(nodes.size(), 1);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (k != j) weights[j] *= (at - nodes[k]) / (nodes[j] - nodes[k]);
    }
  }
  return weights;
}

Reading Pass::reading_at(double at) const {
  const auto next = std::ranges::lower_bound(readings, at, {}, &Reading::at);
  if (next == readings.end()) return readings.back();
  if (next->at == at) return *next;
  const std::span<const Reading> near(
      std::max<std::ptrdiff_t>(next - readings.begin() - 4, 0) + readings.begin(), next + 1);
  std::vector<double> nodes;
  for (const Reading& reading : near) nodes.push_back(reading.at);
  const std::vector<double> weights = lagrange_weights(nodes, at);
  Reading between{.at = at, .trace = next->trace, .residual = next->residual};
  for (std::size_t j = 0; j < near.size(); ++j) {
    between.p_mis += weights[j] * near[j].p_mis;
    between.means.add(near[j].means, weights[j]);
  }
  return between;
}

Keeper::Keeper(const hpc::Context& context) : context_(context), checkpoint_(context, "mps") {
  checkpoint_.restore(progress);
  watch_ = [this](double bytes) {
    context_.require_memory(bytes, "a matrix product operator", "The graph is too wide for it.");
    checkpoint_.offer(progress);
  };
}

void Keeper::note_step(const Train& state, int bond, double share, std::string_view where) {
  Pass& pass = progress.pass;
  pass.bond = std::max(pass.bond, bond);
  for (std::size_t b = 0; b < state.size(); ++b) pass.work += std::pow(state.dimension(b), 2);
  // Each pass takes about twice as long as the last, and most rows need three or four.
  const int done = static_cast<int>(progress.finished.size());
  const double overall = (std::ldexp(1 + share, done) - 1) / (std::ldexp(2, std::max(done, 3)) - 1);
  context_.progress(overall, fmt::format("pass {}, {}, bond {}", done + 1, where, bond));
  checkpoint_.offer(progress);
}

}  // namespace misca::qca::mps
