#pragma once

#include "qca/methods/mps/cycle_operator.hpp"
#include "qca/methods/mps/stages.hpp"

namespace misca::qca::mps {

/// Up to so many cycles are all computed. Skipping some would first need T as one operator.
inline constexpr std::uint64_t most_cycles_unskipped = 100;

/// The cycles at t = ∞, with ρ on the maximal sets.
///
/// Cycles are skipped as a stiff integrator skips time. The polynomial x(r) through the last four
/// states and the unknown one must obey x(r + 1) = T·x(r) at the unknown one, which is a linear
/// equation for it. The steps grow in proportion to r.
class LongRun {
 public:
  /// It refers to its arguments. The reader's sets are the maximal ones.
  LongRun(const Problem& problem, const Protocol& protocol, const Sites& sites,
          const Reader& reader, const Horizon& horizon, Keeper& keeper);

  /// Continues the keeper's pass.
  void follow(const Resolution& resolution);

 private:
  Train first_relaxation(const Resolution& resolution) const;
  double next_cycle(double step) const;
  /// The cycles of the states that the progress holds after its first, the probe.
  std::vector<double> known_cycles() const;
  double log_fugacity(double mean_weight) const;
  void skip_to(double cycle, tensor::Truncation truncation);
  void record(Train state, double cycle, int bond, double residual);

  const Problem& problem_;
  const Protocol& protocol_;
  const Sites& sites_;
  const Reader& reader_;
  const Horizon& horizon_;
  Keeper& keeper_;
  Pulse pulse_;
  CycleOperator cycle_;
  Train identity_;
};

/// A number of cycles after which a chain of this size has long settled.
double settling_cycles(const Sites& sites, const Pulse& pulse);

}  // namespace misca::qca::mps
