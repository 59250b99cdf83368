#include "problem/size_counts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/operations.hpp"
#include "problem/frontier/order.hpp"
#include "problem/frontier/passes.hpp"
#include "problem/listing.hpp"

namespace misca::problem {
namespace {

constexpr Vertex few_sizes = 4;

/// With more sizes than this, the counts in the middle overflow.
constexpr Vertex most_sizes_kept = 1024;

/// All sizes take up to a few seconds, even if the effort would allow far more.
constexpr double most_steps_for_all_sizes = 4e9;

class CountBySize {
 public:
  CountBySize(std::uint64_t effort, const hpc::Context& context)
      : nodes_(effort),
        for_few_(Effort::steps_per_node * effort, context),
        for_all_(std::min(for_few_.left(), most_steps_for_all_sizes), context),
        for_listing_(for_few_) {}

  std::optional<SizeCounts> of_connected(const Graph& graph, bool wants_all) {
    const std::vector<Vertex> order = narrow_order(graph, for_few_);
    const double before = for_few_.left();
    std::optional<SizeCounts> few = sizes_by_frontier(graph, order, few_sizes, for_few_);
    if (!few) return count_largest_by_listing(graph, 2, nodes_, for_listing_);
    const double dearer = 1 + few->largest() / 28.0;
    if (few->complete() || !wants_all || few->largest() >= most_sizes_kept ||
        dearer * (before - for_few_.left()) > for_all_.left()) {
      return few;
    }
    return sizes_by_frontier(graph, order, few->largest() + 1, for_all_).value_or(*few);
  }

 private:
  std::uint64_t nodes_;
  Effort for_few_;
  Effort for_all_;
  Effort for_listing_;
};

}  // namespace

SizeCounts::SizeCounts(Vertex largest, std::vector<double> from_largest)
    : largest_(largest),
      from_largest_(std::move(from_largest)),
      next_to_largest_(from_largest_.size() > 1 &&
                               std::isfinite(from_largest_[0] + from_largest_[1])
                           ? from_largest_[1] / from_largest_[0]
                           : NAN) {
  if (complete()) from_largest_.resize(largest + 1);
}

void SizeCounts::join(const SizeCounts& component, std::size_t most_sizes) {
  std::size_t known = std::min<std::size_t>(largest_ + component.largest_ + 1, most_sizes);
  for (const SizeCounts* factor : {&std::as_const(*this), &component}) {
    if (!factor->complete()) known = std::min(known, factor->from_largest_.size());
  }
  std::vector<double> product(known);
  for (std::size_t i = 0; i < std::min(known, from_largest_.size()); ++i) {
    for (std::size_t j = 0; j < std::min(known - i, component.from_largest_.size()); ++j)
      product[i + j] += from_largest_[i] * component.from_largest_[j];
  }
  from_largest_ = std::move(product);
  largest_ += component.largest_;
  next_to_largest_ += component.next_to_largest_;
}

std::optional<SizeCounts> count_by_size(const Graph& graph, std::uint64_t effort,
                                        const hpc::Context& context) {
  CountBySize counter(effort, context);
  SizeCounts total(0, {1, 0});
  for (const std::vector<Vertex>& part : graph::smallest_components_first(graph)) {
    const std::optional<SizeCounts> counts =
        part.size() == 1
            ? SizeCounts(1, {1, 1})
            : counter.of_connected(graph::induced_subgraph(graph, part), total.complete());
    if (!counts) return {};
    total.join(*counts,
               total.largest() + counts->largest() < most_sizes_kept ? most_sizes_kept : few_sizes);
  }
  return total;
}

}  // namespace misca::problem
