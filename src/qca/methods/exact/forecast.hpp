#pragma once

#include <span>

#include "hpc/context.hpp"
#include "qca/methods/exact/cycle_model.hpp"
#include "qca/methods/exact/linear_cycle.hpp"
#include "qca/methods/exact/product_curve.hpp"
#include "qca/outcome.hpp"

namespace misca::qca {

/// Answers the question for the product of the factors' P_MIS. It leaves mis_size and the maximal
/// sets to the caller. Not collective.
Outcome forecast(std::span<Factor> factors, const Question& question);

/// The same for one cycle, whose model it builds. Collective.
Outcome forecast(LinearCycle& cycle, const Question& question, const hpc::Context& context,
                 const ModelAccuracy& accuracy = {});

}  // namespace misca::qca
