#pragma once

#include <span>

#include "qca/curve/product_curve.hpp"
#include "qca/parts.hpp"

namespace misca::qca {

/// Answers the question for a graph of `size` vertices from a model of each of its parts, whose
/// `results` need no readings. Collective.
Outcome forecast(Vertex size, std::span<const Part> parts, std::span<Factor> factors,
                 std::vector<PartResult> results, const Question& question);

}  // namespace misca::qca
