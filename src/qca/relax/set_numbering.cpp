#include "qca/relax/set_numbering.hpp"

#include <algorithm>
#include <unordered_map>

namespace misca::qca::relax {

class SetNumbering::Builder {
 public:
  Builder(const Graph& graph, double most_sets, double bytes)
      : nodes{{graph.size(), 0, 0}},
        graph_(graph),
        most_sets_(most_sets),
        most_nodes_(std::min(4e9, bytes / (300 + graph.size() / 8.0))) {}

  /// The node of the available vertices, none of which is below `from`.
  std::uint32_t node_of(std::vector<bool> available, Vertex from) {
    while (from < graph_.size() && !available[from]) ++from;
    if (from == graph_.size() || too_large) return 0;
    const auto [entry, is_new] = known_.try_emplace(available);
    std::uint32_t& node = entry->second;
    if (!is_new) return node;

    available[from] = false;
    const std::uint32_t without = node_of(available, from);
    for (const Vertex v : graph_.neighbours(from)) available[v] = false;
    const std::uint32_t with = node_of(std::move(available), from);
    node = static_cast<std::uint32_t>(nodes.size());
    nodes.push_back({from, with, without});
    sets_.push_back(sets_[with] + sets_[without]);
    too_large = too_large || sets_.back() > most_sets_ || node > most_nodes_;
    return node;
  }

  std::vector<Node> nodes;
  bool too_large = false;

 private:
  const Graph& graph_;
  double most_sets_;
  double most_nodes_;
  std::vector<double> sets_{1};  ///< By node.
  std::unordered_map<std::vector<bool>, std::uint32_t> known_;
};

/// A depth-first walk. A set's number is the sum of the sets passed over on its path through the
/// diagram, and the path of each parent is followed alongside.
class SetNumbering::Walker {
 public:
  Walker(const SetNumbering& numbering, Vertex size, hpc::Range numbers, const Visit& visit)
      : diagram_(numbering),
        size_(static_cast<int>(size)),
        numbers_(numbers),
        visit_(visit),
        members_(size),
        parent_nodes_((size + 1) * size),
        parent_numbers_((size + 1) * size) {}

  /// `number` belongs to the first set that begins with the members so far, and `shorter` to the
  /// first such set with one vertex fewer.
  void descend(int depth, std::uint32_t node, std::uint64_t number, std::uint64_t shorter) {
    const int missing = size_ - depth;
    if (missing == 0) return visit_(number, members_, std::span(parent_numbers_).last(size_));
    while (number < numbers_.end && diagram_.count(node, missing) > 0) {
      const Node& here = diagram_.nodes_[node];
      const std::uint64_t sets = diagram_.count(here.with, missing - 1);
      if (sets > 0 && number + sets > numbers_.begin) {
        members_[depth] = here.vertex;
        extend_parents(depth, here.vertex);
        parent_nodes_[(depth + 1) * size_ + depth] = node;
        parent_numbers_[(depth + 1) * size_ + depth] = shorter;
        descend(depth + 1, here.with, number, shorter);
      }
      number += sets;
      shorter += diagram_.count(here.with, missing - 2);
      node = here.without;
    }
  }

 private:
  /// Moves the paths of this depth on to the vertex, and starts those of the next depth there.
  void extend_parents(int depth, Vertex vertex) {
    const Node* const nodes = diagram_.nodes_.data();
    const int size = size_;
    for (int i = depth * size; i < depth * size + depth; ++i) {
      std::uint32_t node = parent_nodes_[i];
      std::uint64_t number = parent_numbers_[i];
      for (; nodes[node].vertex < vertex; node = nodes[node].without) {
        number += diagram_.count(nodes[node].with, size - depth - 1);
      }
      parent_nodes_[i] = node;
      parent_nodes_[i + size] = nodes[node].with;
      parent_numbers_[i] = parent_numbers_[i + size] = number;
    }
  }

  const SetNumbering& diagram_;
  int size_;
  hpc::Range numbers_;
  const Visit& visit_;
  std::vector<Vertex> members_;
  std::vector<std::uint32_t> parent_nodes_;  ///< By depth, then by the member left out.
  std::vector<std::uint64_t> parent_numbers_;
};

std::optional<SetNumbering> SetNumbering::of(const Graph& graph, double most_sets, double bytes) {
  if (graph.size() > most_vertices) return {};
  // Every subset of one independent set is another.
  std::vector<bool> blocked(graph.size());
  double subsets = 1;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (blocked[v]) continue;
    subsets *= 2;
    for (const Vertex u : graph.neighbours(v)) blocked[u] = true;
  }
  if (subsets > most_sets) return {};

  Builder builder(graph, most_sets, bytes);
  SetNumbering numbering;
  numbering.root_ = builder.node_of(std::vector<bool>(graph.size(), true), 0);
  if (builder.too_large) return {};
  numbering.nodes_ = std::move(builder.nodes);
  numbering.count_by_size();
  return numbering;
}

void SetNumbering::count_by_size() {
  counts_.assign(nodes_.size(), 0);
  counts_.resize(2 * nodes_.size(), 1);
  for (int size = 1; count(root_, size - 1) > 0; ++size) {
    largest_size_ = size - 1;
    counts_.push_back(0);
    for (const Node& node : std::span(nodes_).subspan(1)) {
      counts_.push_back(count(node.with, size - 1) + count(node.without, size));
    }
  }
}

std::uint64_t SetNumbering::total() const {
  std::uint64_t sets = 0;
  for (Vertex size = 0; size <= largest_size_; ++size) sets += count(size);
  return sets;
}

problem::Optimum SetNumbering::optimum(const problem::Problem& problem) const {
  std::vector<double> heaviest{0};
  for (const Node& node : std::span(nodes_).subspan(1)) {
    heaviest.push_back(
        std::max(heaviest[node.without], heaviest[node.with] + problem.weight(node.vertex)));
  }
  return {heaviest[root_], largest_size_};
}

void SetNumbering::walk(Vertex size, hpc::Range numbers, const Visit& visit) const {
  if (numbers.begin < numbers.end) Walker(*this, size, numbers, visit).descend(0, root_, 0, 0);
}

}  // namespace misca::qca::relax
