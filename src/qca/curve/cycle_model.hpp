#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "linalg/arnoldi.hpp"
#include "linalg/krylov_stepper.hpp"
#include "qca/curve/linear_cycle.hpp"
#include "qca/outcome.hpp"

namespace misca::qca {

struct ModelAccuracy {
  double goal = 1e-9;   ///< The error bound at which the model stops growing.
  double worst = 1e-6;  ///< A value with a larger one counts as unknown.
  bool probe = true;    ///< Whether to search for modes too slow for the start to reveal.
};

/// A Krylov model of all the cycles of a LinearCycle, with an error bound for each.
///
/// A cycle never raises the trace norm of an error, so the error after r cycles is at most the sum
/// of the defects before it. Errors are forgotten after τ cycles, the time of the slowest mode, so
/// the limit's is τ times its residual. τ comes from the Krylov spaces of the start and of a probe.
class CycleModel {
 public:
  struct Estimate {
    double p_mis;
    double error;
  };

  /// Collective. `name` is that of its checkpoints. Each Krylov vector spans `stride` cycles, which
  /// changes the cost and not the result. Once built it needs the cycle only for `purity`, and only
  /// if the stride is above 1.
  CycleModel(LinearCycle& single, const ModelAccuracy& accuracy, const hpc::Context& context,
             const std::string& name, std::uint64_t stride = 1);

  /// The same from T − 1 in 32 digits, which follows modes that are 10¹⁴ times slower.
  CycleModel(LinearCycle& cycle, const linalg::PreciseOperator& change,
             const ModelAccuracy& accuracy, const hpc::Context& context);

  /// On the grid, until the curve has settled or its error is too large.
  const std::vector<Estimate>& samples() const { return scan_.samples; }

  /// Whether the limit stands for all cycles past the samples.
  bool settled() const { return scan_.settled; }

  /// Whether a Krylov space filled all its room. If not, only rounding can leave a value unknown.
  bool ran_out_of_room() const { return ran_out_of_room_; }

  /// Whether more digits would let the curve go on.
  bool lacks_digits() const { return !settled() && !scan_.oscillates && !ran_out_of_room_; }

  /// After so many cycles, or in the limit if no number is given. Nothing where it is unknown.
  std::optional<Estimate> estimate(std::optional<std::uint64_t> cycles);

  /// P_MIS after each of `count` cycles, which must be known.
  std::vector<double> p_mis_from(std::uint64_t first, std::uint64_t count);
  double operations_per_cycle() const;

  /// All that LinearCycle::observe reads, as for `estimate`. Empty where it is unknown.
  std::vector<double> readings(std::optional<std::uint64_t> cycles);

  /// The squared norm of the state, likewise. Collective.
  std::optional<double> purity(std::optional<std::uint64_t> cycles);

 private:
  struct Scan {
    std::vector<std::uint64_t> cycles;
    std::vector<Estimate> samples;
    double truncation = 0;  ///< The two parts of the last error.
    double rounding = 0;
    bool settled = false;
    bool oscillates = false;  ///< Still, when all that decays has gone.
  };

  /// A Krylov is an Arnoldi of either precision. `undoing` makes that of a probe's change.
  template <class Krylov, class Make>
  void build(LinearCycle& cycle, Krylov& arnoldi, const Make& undoing);
  template <class Krylov, class Make>
  void find_limit(LinearCycle& cycle, Krylov& arnoldi, const Make& make_undoing);
  template <class Krylov>
  bool converge_limit(Krylov& arnoldi, double gain);
  template <class Krylov>
  void take_basis(LinearCycle& cycle, const Krylov& arnoldi, std::span<const double> start);
  Scan scan(double rounding, double gain, std::uint64_t per_octave);
  /// In the Krylov basis, after the whole strides among these cycles.
  std::vector<double> coordinates_after(std::uint64_t cycles);
  double reading(std::size_t which, std::uint64_t cycle, const std::vector<double>& y) const;
  std::size_t reading_count() const { return start_readings_.size() / stride_; }

  double dot(std::span<const double> x, std::span<const double> y) const;

  LinearCycle* single_;
  hpc::Team team_;
  ModelAccuracy accuracy_;
  std::uint64_t stride_;
  std::size_t capacity_;
  double leap_rounding_ = 0;  ///< What the stepper adds to the rounding of the Krylov space.
  bool ran_out_of_room_ = false;
  double slowest_time_ = 0;  ///< τ, in strides. Infinite if the limit is unknown.
  double limit_error_ = 0;
  std::vector<double> start_readings_;
  std::vector<double> limit_readings_;
  std::vector<std::vector<double>> basis_readings_;
  double start_purity_ = 0;
  double limit_purity_ = 0;
  std::vector<double> start_overlaps_;        ///< With each basis vector.
  std::vector<std::vector<double>> vectors_;  ///< The basis, if the stride is above 1.
  linalg::KrylovStepper stepper_;
  Scan scan_;
};

}  // namespace misca::qca
