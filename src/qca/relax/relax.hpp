#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/cost.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

// The dissipative stage alone. From a configuration the density matrix stays diagonal, and its
// populations follow a Markov chain: a free vertex turns on at rate 1, and an active one turns off
// at the rate of the decay, plus 1 if it has an active neighbour.
namespace misca::qca::relax {

inline constexpr double time_step = 0.01;  ///< δt. Both relaxation times are multiples of it.
inline constexpr double settled_threshold = 1e-5;  ///< Of both relaxation times.
inline constexpr int steps_per_curve_point = 5;
inline constexpr double longest_curve = 200;  ///< In time.

/// The double nearest to steps·δt, which prints as 11.92 and not as 11.920000000000002.
constexpr double time_of_step(std::uint64_t steps) {
  return static_cast<double>(steps) / (1 / time_step);
}

inline constexpr double curve_spacing = time_of_step(steps_per_curve_point);

enum class Method : std::uint8_t { automatic, exact, sample, mps };

struct Request {
  double t = std::numeric_limits<double>::infinity();
  std::string initial;  ///< Character i, '0' or '1', is vertex i. Empty means the vacuum.
  double decay = 0;
  Method method = Method::automatic;
  std::optional<problem::Optimum> optimum;  ///< Without it there is no P_MIS.
  std::uint64_t likeliest = 0;  ///< How many configurations of the steady state to list.
  std::uint64_t runs = 1000;
  std::uint64_t seed = 0;
  std::optional<std::uint64_t> bond;  ///< The largest that a matrix product state may have.
  Readout readout;
};

using hpc::Estimate;

struct Result {
  Method method = Method::exact;      ///< The one that was used.
  Estimate p_mis;                     ///< At time t.
  MeanEstimates means;                ///< At time t.
  Statistics statistics;              ///< At time t.
  std::optional<std::uint64_t> bond;  ///< The largest that a matrix product state had.
  Estimate time_settled;
  std::optional<double> time_overlap;
  std::optional<double> p_mis_limit;

  /// The curves, up to t or until nothing changes any more.
  std::vector<double> times;
  std::vector<double> p_mis_curve;
  std::vector<double> unsettled_curve;  ///< The probability outside the maximal independent sets.

  LikelySets likeliest;    ///< Of the steady state, if the method is exact.
  problem::Optimum found;  ///< The graph has independent sets as good as this.
  std::string doubt;       ///< Why a matrix product state gives no P_MIS.
};

/// With decay, a sampled run ends only at a finite time.
bool can_sample(const Request& request);

/// For a graph whose largest component has this many vertices and independent sets.
hpc::Cost cost(const Request& request, Vertex size, double edges, Vertex component, double sets);

/// Of Method::mps, which with decay needs a finite time. Throws InputError past its limit.
hpc::Cost mps_cost(const Problem& problem, const Request& request);

/// The automatic method is exact if that takes no more than minutes and fits in memory. Throws
/// TooLarge if no method that is allowed can do it. Needs PETSc running.
Result run(const Problem& problem, const Request& request, const hpc::Context& context = {});

}  // namespace misca::qca::relax
