#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "hpc/context.hpp"
#include "qca/cycle/cycle_model.hpp"
#include "qca/cycle/linear_cycle.hpp"
#include "qca/outcome.hpp"

namespace misca::qca {

/// The model of a component that a graph has `copies` of.
struct Factor {
  CycleModel model;
  std::uint64_t copies = 1;
  bool certain = false;  ///< Whether P_MIS is always 1, since all maximal sets have one size.

  /// The limit, if the model lacks it and it is known from elsewhere.
  std::optional<CycleModel::Estimate> limit;
};

/// Answers the question for the product of the factors' P_MIS. It leaves mis_size and the maximal
/// sets to the caller. Not collective.
Outcome forecast(std::span<Factor> factors, const Question& question);

/// The same for one cycle, whose model it builds. Collective.
Outcome forecast(LinearCycle& cycle, const Question& question, const hpc::Context& context,
                 const ModelAccuracy& accuracy = {});

}  // namespace misca::qca
