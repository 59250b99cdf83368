#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "hpc/team.hpp"
#include "qca/relax/relax.hpp"

namespace misca::qca::relax {

/// What is observed of the populations p at one time. The default is that of a graph without
/// vertices.
struct Snapshot {
  double p_mis = 1;
  double unsettled = 0;
  Means means{};
  double overlap = 1;  ///< p(t)·p(t + δt) / p(t)·p(t)

  /// Takes in `copies` independent copies of another graph.
  void include(const Snapshot& other, double copies);

  auto fields() { return std::tie(p_mis, unsettled, means[0], overlap); }
};

/// The exact relaxation of a graph.
struct History {
  std::vector<Snapshot> steps;  ///< At 0, δt, 2δt, …
  bool converged = true;        ///< Whether `steady` holds from the end of the steps on.
  Snapshot at_t;
  Snapshot steady;
  problem::Optimum optimum;
  LikelySets likeliest;   ///< Of the steady state, in falling order.
  Statistics statistics;  ///< At time t.

  /// The same for all but the last two.
  void include(const History& other, std::uint64_t copies);
};

/// The probability that may still have to move when a history counts as converged.
inline constexpr double converged_distance = 1e-13;

/// What the snapshots of Σₖ wₖqₖ depend on, for given populations q₀, q₁, … and any weights w.
struct Moments {
  explicit Moments(std::size_t terms);

  /// Adds the products of the terms from `first` on, given as `states` rows with one column for
  /// each term, or as one row for each term.
  void add_products_by_state(const double* rows, std::size_t states, std::size_t first);
  void add_products_by_term(const double* rows, std::size_t states);

  void add(const Moments& other);
  void sum_over(const hpc::Team& team);

  /// `next_weights` are those of a time δt later.
  Snapshot observe(std::span<const double> weights, std::span<const double> next_weights) const;

  std::vector<double> p_mis;  ///< By term, like the next two.
  std::vector<double> unsettled;
  std::vector<Means> means;
  std::vector<double> products;  ///< qₖ·qₗ by rows, for k ≤ l.
};

}  // namespace misca::qca::relax
