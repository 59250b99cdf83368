#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <tuple>
#include <vector>

#include "hpc/checkpoint.hpp"
#include "linalg/tensor/algebra.hpp"
#include "qca/methods/mps/generators.hpp"
#include "qca/observables.hpp"

// A pass is one whole run at one resolution. The error comes from comparing several.
namespace misca::qca::mps {

using tensor::Language;
using tensor::Train;

struct Resolution {
  tensor::Truncation truncation;
  double step = 0;  ///< Each step is about this share of the time on which the state changes.
};

/// What is read from the state after a cycle, or at a time.
struct Reading {
  double at = 0;
  double p_mis = 0;
  Means means{};
  double trace = 1;     ///< The other values are divided by it.
  double residual = 0;  ///< The change of the state that the last solve left undone.
  double unsettled = 0;
  double overlap_defect = 0;  ///< |1 − overlap| with the state δt later.
};

struct Pass {
  std::vector<Reading> readings;
  Train answer;  ///< The state that was asked for, once it is reached.
  double answer_at = -1;
  int bond = 0;
  /// Σ bond² over all steps and bonds. It stands in for time, which does not repeat.
  double work = 0;
  std::string failure;  ///< Why it broke off, if it did.

  auto fields() { return std::tie(readings, answer, answer_at, bond, work, failure); }

  /// From the polynomial through the five nearest readings, or the last if it ends before.
  Reading reading_at(double at) const;
};

/// The passes so far. A pass changes it only between its steps, so it can be saved at any time.
struct Progress {
  std::vector<Pass> finished;
  Pass pass;
  std::vector<Train> states;
  std::uint64_t step = 0;  ///< Since the last reading.

  auto fields() { return std::tie(finished, pass, states, step); }
};

/// Keeps the progress of a row: reports it, saves it, and restores it. Collective.
class Keeper {
 public:
  explicit Keeper(const hpc::Context& context);

  Progress progress;

  /// After a step that gave this state, with so much of the pass done.
  void note_step(const Train& state, int bond, double share, std::string_view where);
  /// Refuses what does not fit, and stops if asked to.
  const tensor::Watch& watch() const { return watch_; }

 private:
  const hpc::Context& context_;
  hpc::Checkpoint checkpoint_;
  tensor::Watch watch_;
};

/// The weights of the values at `nodes` in the polynomial through them, at `at`.
std::vector<double> lagrange_weights(std::span<const double> nodes, double at);

}  // namespace misca::qca::mps
