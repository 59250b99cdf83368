#include "qca/likeliest.hpp"

#include <algorithm>
#include <numeric>

namespace misca::qca {
namespace {

/// A configuration of the components so far: one of all but the last, and one of the last.
struct JointSet {
  double probability;
  std::uint32_t earlier;
  std::uint32_t own;
};

/// The likeliest `most` products, in falling order, of a falling list and a component's sets.
std::vector<JointSet> likeliest_products(std::span<const JointSet> earlier,
                                         std::span<const double> probabilities, std::size_t most) {
  const std::vector<std::uint32_t> order = likeliest_first(probabilities, most);
  std::vector<JointSet> products;
  // Product (i, j) is at most as likely as the (i + 1)(j + 1) − 1 others with no larger indices.
  for (std::uint32_t i = 0; i < earlier.size(); ++i) {
    for (std::size_t j = 0; j < order.size() && (i + 1) * (j + 1) <= most; ++j) {
      products.push_back({earlier[i].probability * probabilities[order[j]], i, order[j]});
    }
  }
  std::ranges::stable_sort(products, std::greater(), &JointSet::probability);
  products.resize(std::min(products.size(), most));
  products.shrink_to_fit();
  return products;
}

}  // namespace

std::vector<std::uint32_t> likeliest_first(std::span<const double> probabilities,
                                           std::size_t most) {
  std::vector<std::uint32_t> order(probabilities.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::uint32_t m) { return probabilities[m]; });
  order.resize(std::min(order.size(), most));
  return order;
}

LikelySets join_likeliest(const std::string& background, std::span<const Part> parts,
                          std::span<const LikelySets> of_parts, std::size_t most) {
  std::vector<std::vector<JointSet>> stages{{{1, 0, 0}}};
  double count = 1;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    for (std::size_t copy = 0; copy < parts[p].copies.size(); ++copy) {
      stages.push_back(likeliest_products(stages.back(), of_parts[p].probability, most));
      count *= static_cast<double>(of_parts[p].bits.size());
    }
  }

  LikelySets joined{.complete = count <= static_cast<double>(most)};
  const bool has_limit =
      std::ranges::none_of(of_parts, [](auto& sets) { return sets.limit.empty(); });
  for (std::size_t index = 0; index < stages.back().size(); ++index) {
    std::string& bits = joined.bits.emplace_back(background);
    double limit = 1;
    std::size_t stage = stages.size();
    for (std::size_t p = parts.size(), place = index; p-- > 0;) {
      for (auto copy = parts[p].copies.rbegin(); copy != parts[p].copies.rend(); ++copy) {
        const JointSet& set = stages[--stage][place];
        for (std::size_t v = 0; v < copy->size(); ++v)
          bits[(*copy)[v]] = of_parts[p].bits[set.own][v];
        if (has_limit) limit *= of_parts[p].limit[set.own];
        place = set.earlier;
      }
    }
    joined.probability.push_back(stages.back()[index].probability);
    if (has_limit) joined.limit.push_back(limit);
  }
  return joined;
}

}  // namespace misca::qca
