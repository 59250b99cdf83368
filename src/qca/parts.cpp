#include "qca/parts.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "base/bytes.hpp"
#include "graph/operations.hpp"
#include "qca/likeliest.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca {
namespace {

std::vector<double> set_probabilities(std::span<const double> readings, std::size_t sets) {
  std::vector<double> probabilities;
  for (std::size_t i = 0; !readings.empty() && i < sets; ++i) {
    probabilities.push_back(std::clamp(readings[first_set_reading + i], 0.0, 1.0));
  }
  return probabilities;
}

Statistics joint_statistics(Vertex size, std::span<const Part> parts,
                            std::span<const PartResult> results, const Readout& readout) {
  ProductStatistics product(std::string(size, '0'), readout);
  for (std::size_t p = 0; p < parts.size(); ++p) {
    if (results[p].readings.empty()) return {};
    const Vertex vertices = parts[p].problem.size();
    PopulationSums sums(vertices, product.next_readout(parts[p].copies.size()));
    std::size_t reading = first_set_reading;
    for (const auto* sets : {&results[p].maximal_sets, &results[p].other_sets}) {
      for (const std::string& bits : *sets)
        sums.add(occupied_vertices(bits, vertices), results[p].readings[reading++]);
    }
    Statistics factor = sums.finish();
    factor.purity = results[p].purity;
    product.multiply(factor, parts[p].copies);
  }
  return std::move(product).finish();
}

}  // namespace

std::vector<Part> parts_of(const Problem& problem, const Protocol& protocol,
                           std::vector<std::vector<Vertex>> components) {
  std::vector<Part> parts;
  std::map<base::Bytes, std::size_t> known;
  for (std::vector<Vertex>& vertices : components) {
    Part part{problem.part(vertices), protocol.restricted_to(vertices), {}};
    const Driver& driver = part.protocol.driver;
    const auto [entry, is_new] = known.try_emplace(
        base::pack(std::tuple(part.graph().edges(), part.problem.weights(), part.protocol.initial,
                              driver.weights, driver.detunings)),
        parts.size());
    if (is_new) parts.push_back(std::move(part));
    parts[entry->second].copies.push_back(std::move(vertices));
  }
  std::ranges::stable_sort(parts, std::greater(),
                           [](const Part& part) { return part.problem.size(); });
  return parts;
}

std::vector<Part> parts_of(const Problem& problem, const Protocol& protocol) {
  return parts_of(problem, protocol, graph::components(problem.graph()));
}

std::vector<Part> parts_to_evolve(const Problem& problem, const Protocol& protocol,
                                  const StateSink& save_state) {
  if (!save_state) return parts_of(problem, protocol);
  std::vector<Vertex> all(problem.size());
  std::iota(all.begin(), all.end(), 0);
  return {{problem, protocol, {all}}};
}

void join_parts(Vertex size, std::span<const Part> parts, std::span<const PartResult> results,
                const Readout& readout, Outcome& outcome) {
  problem::Optimum& optimum = outcome.optimum.emplace();
  std::vector<LikelySets> sets;
  Means means{};
  for (std::size_t p = 0; p < parts.size(); ++p) {
    const auto& [own_optimum, bits, readings, limit_readings, others, purity] = results[p];
    optimum.add(own_optimum, parts[p].copies.size());
    sets.push_back({bits, set_probabilities(readings, bits.size()),
                    set_probabilities(limit_readings, bits.size())});
    for (std::size_t i = 0; i < means.size(); ++i) {
      means[i] += readings.empty() ? NAN : readings[1 + i] * parts[p].copies.size();
    }
  }
  if (!outcome.p_mis) return;

  // The error bound of P_MIS is one of the state's trace norm.
  const Means largest = values_of({optimum.size, optimum.weight});
  for (std::size_t i = 0; i < means.size(); ++i) {
    if (!std::isnan(means[i]))
      outcome.means[i] = {means[i], largest[i] * outcome.p_mis_err.value_or(NAN)};
  }
  outcome.statistics = joint_statistics(size, parts, results, readout);
  const std::size_t most = std::clamp<std::size_t>((1 << 24) / (size + 1), 1, 1 << 16);
  outcome.maximal_sets = join_likeliest(std::string(size, '0'), parts, sets, most);
}

}  // namespace misca::qca
