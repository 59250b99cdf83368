#pragma once

#include <span>
#include <string>
#include <vector>

#include "qca/parts.hpp"

namespace misca::qca {

/// The places of the `most` largest values, in falling order. Equal ones keep their order.
std::vector<std::uint32_t> likeliest_first(std::span<const double> probabilities, std::size_t most);

/// The `most` likeliest configurations of a graph, from those of its parts in any order. Vertices
/// outside the parts are as in `background`.
LikelySets join_likeliest(const std::string& background, std::span<const Part> parts,
                          std::span<const LikelySets> of_parts, std::size_t most);

}  // namespace misca::qca
