#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "qca/methods/mps/pass.hpp"

namespace misca::qca::mps {

/// The resolution of a level, from 0. Each cuts a fifth as much as the last, in shorter steps.
Resolution resolution_of(int level);

struct Errors {
  double p_mis = 0;
  Means means{};
};

/// Of the last of at least two passes, at one cycle or time.
Errors errors_at(std::span<const Pass> passes, double at);

struct Refinement {
  std::optional<std::uint64_t> bond;  ///< If it is given, and else it grows.
  int affordable_bond = 0;            ///< By memory.
  double strictness = 1;              ///< Multiplies the errors that count as small.
  /// Continues Keeper::progress to the end of its pass.
  std::function<void(const Resolution&)> run;
};

/// Runs ever finer passes until the errors of the answer are small, or the bond is at its limit.
/// Returns at least two that did not break off, and throws Unconverged otherwise.
std::vector<Pass> refine(const Refinement& refinement, Keeper& keeper);

/// Passes that differ widely say little about each other's error.
bool is_credible(const Errors& errors);

/// Unknown unless the errors are credible.
MeanEstimates estimates_of(const Reading& reading, const Errors& errors);

/// Why P_MIS is no result, or nothing.
std::string doubt_about(double p_mis, const Errors& errors, int bond);

}  // namespace misca::qca::mps
