#include "graph/random/subsets.hpp"

#include <algorithm>
#include <cmath>

namespace misca::graph {
namespace {

/// Adds uniform numbers outside `barred` to `set` until it has `size`. Each round draws only as
/// many as are missing, so no number is favoured.
void draw_until(std::vector<std::uint64_t>& set, std::uint64_t size, std::uint64_t total,
                std::span<const std::uint64_t> barred, hpc::RandomStream& random) {
  set.reserve(size);
  while (set.size() < size) {
    const std::size_t kept = set.size();
    while (set.size() < size) {
      const std::uint64_t number = random.below(total);
      if (!std::binary_search(barred.begin(), barred.end(), number)) set.push_back(number);
    }
    std::sort(set.begin() + kept, set.end());
    std::inplace_merge(set.begin(), set.begin() + kept, set.end());
    set.erase(std::unique(set.begin(), set.end()), set.end());
  }
}

}  // namespace

Edge numbered_pair(std::uint64_t number) {
  auto v = static_cast<std::uint64_t>(std::sqrt(2 * static_cast<double>(number))) + 1;
  while (pair_count(v) > number) --v;
  return {static_cast<Vertex>(number - pair_count(v)), static_cast<Vertex>(v)};
}

Graph graph_of_pairs(Vertex n, std::span<const std::uint64_t> numbers) {
  std::vector<Edge> edges(numbers.size());
  std::transform(numbers.begin(), numbers.end(), edges.begin(), numbered_pair);
  return {n, edges};
}

std::vector<std::uint64_t> other_numbers(std::span<const std::uint64_t> set, std::uint64_t total) {
  std::vector<std::uint64_t> others;
  others.reserve(total - set.size());
  for (std::uint64_t number = 0; number < total; ++number) {
    const std::size_t passed = number - others.size();
    if (passed == set.size() || set[passed] != number) others.push_back(number);
  }
  return others;
}

std::vector<std::uint64_t> random_superset(const std::vector<std::uint64_t>& required,
                                           std::uint64_t size, std::uint64_t total,
                                           hpc::RandomStream& random) {
  if (size - required.size() <= total - size) {
    std::vector<std::uint64_t> set = required;
    draw_until(set, size, total, {}, random);
    return set;
  }
  // Most draws for a nearly full set would be repeats, so draw what it lacks.
  std::vector<std::uint64_t> holes;
  draw_until(holes, total - size, total, required, random);
  return other_numbers(holes, total);
}

}  // namespace misca::graph
