#include "problem/counts.hpp"

#include <cmath>
#include <limits>

#include "graph/operations.hpp"
#include "problem/mis.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/set_counter.hpp"

namespace misca::problem {
namespace {

constexpr double unknown_count = std::numeric_limits<double>::quiet_NaN();

/// Multiplies counts, which are at least 1. Sums and products of whole numbers are exact in a
/// double as long as the result is under 2⁵³, and a huge count stays huge whatever an unknown
/// factor is.
void multiply_count(double& count, double factor) {
  const bool huge = std::isinf(count) || factor >= 0x1p53 || count * factor >= 0x1p53;
  count = huge ? std::numeric_limits<double>::infinity() : count * factor;
}

class CountByComponents {
 public:
  CountByComponents(std::uint64_t effort, const hpc::Context& context)
      : nodes_(effort),
        context_(context),
        for_census_(Effort::steps_per_node * effort, context),
        for_maximal_(for_census_),
        for_listing_(for_census_) {}

  void add(const Graph& component) {
    if (component.size() <= 64) return add_with<1>(component);
    if (component.size() <= 256) return add_with<4>(component);
    if (component.size() <= largest_counted_component)
      return add_with<largest_counted_component / 64>(component);
    multiply_count(counts.maximum, unknown_count);
    multiply_count(counts.maximal, unknown_count);
    multiply_count(counts.independent, unknown_count);
  }

  SetCounts counts;

 private:
  template <std::size_t words>
  void add_with(const Graph& component) {
    const SetCounter<words> counter(component);
    if (!std::isinf(counts.maximal)) {
      const double maximal = counter.maximal_sets(for_maximal_);
      multiply_count(counts.maximal, for_maximal_.exhausted() ? unknown_count : maximal);
    }
    const Census census = counter.census(for_census_);
    const bool done = !for_census_.exhausted();
    multiply_count(counts.independent, done ? census.all : unknown_count);
    multiply_count(counts.maximum, done ? census.largest : list_maximum_sets(component));
    if (std::isinf(counts.maximum)) counts.independent = counts.maximal = counts.maximum;
  }

  /// Bounds skip most sets, so this reaches graphs on which the census fails, if their MIS are few.
  double list_maximum_sets(const Graph& component) {
    if (std::isnan(counts.maximum)) return unknown_count;
    const MisSearch search = search_mis(component, nodes_, context_);
    if (!search.proven) return unknown_count;
    const auto count =
        count_dense(component, static_cast<int>(search.best_set.size()), for_listing_);
    return for_listing_.exhausted() ? unknown_count : static_cast<double>(count);
  }

  std::uint64_t nodes_;
  const hpc::Context& context_;
  Effort for_census_;
  Effort for_maximal_;
  Effort for_listing_;
};

}  // namespace

SetCounts count_sets(const Graph& graph, std::uint64_t effort, const hpc::Context& context) {
  CountByComponents product(effort, context);
  for (const std::vector<Vertex>& part : graph::smallest_components_first(graph)) {
    if (part.size() == 1) {
      multiply_count(product.counts.independent, 2);
    } else if (!std::isinf(product.counts.maximum)) {
      part.size() == graph.size() ? product.add(graph)
                                  : product.add(graph::induced_subgraph(graph, part));
    }
  }
  return product.counts;
}

}  // namespace misca::problem
