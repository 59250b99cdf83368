#pragma once

#include <span>
#include <string>
#include <vector>

#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

// Components are independent. Each kind is run once, and the results are joined.
namespace misca::qca {

/// A connected component with its protocol, and the vertices of each copy of the two in a graph.
struct Part {
  Problem problem;
  Protocol protocol;
  std::vector<std::vector<Vertex>> copies;

  const Graph& graph() const { return problem.graph(); }
};

/// Of these components, or of all. The largest comes first, so that a graph that is too large is
/// refused before any work.
std::vector<Part> parts_of(const Problem& problem, const Protocol& protocol,
                           std::vector<std::vector<Vertex>> components);
std::vector<Part> parts_of(const Problem& problem, const Protocol& protocol);

/// The graph as one part if its whole state is to be saved, and else its components.
std::vector<Part> parts_to_evolve(const Problem& problem, const Protocol& protocol,
                                  const StateSink& save_state);

/// The linear readings of a state are P_MIS, the mean of each observable, and from here on the
/// probability of each maximal set, and then of each other configuration that it may hold.
inline constexpr std::size_t first_set_reading = 1 + observables.size();

struct PartResult {
  problem::Optimum optimum;
  std::vector<std::string> maximal_sets;
  std::vector<double> readings;  ///< When p_mis holds. Empty if unknown, as is the next.
  std::vector<double> limit_readings;
  std::vector<std::string> other_sets;
  std::optional<double> purity;  ///< When p_mis holds.
};

/// Gives an outcome, which has its p_mis, the optimum, the means, the statistics and the maximal
/// sets of the whole graph. Of more than 65,536 sets, or than fit 16 MiB, it keeps the likeliest.
void join_parts(Vertex size, std::span<const Part> parts, std::span<const PartResult> results,
                const Readout& readout, Outcome& outcome);

}  // namespace misca::qca
