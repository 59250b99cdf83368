#include "graph/formats/node_link.hpp"

#include <utility>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {

Vertex NodeLinkBuilder::number_of(std::string_view id, std::uint64_t line) {
  const Vertex number = ids_.add(id);
  lines_.resize(ids_.size(), line);
  is_declared_.resize(ids_.size());
  return number;
}

void NodeLinkBuilder::add_node(std::string_view id, std::string_view label, std::uint64_t line) {
  if (id.empty()) throw InputError(source_.message(line, "a node has no id"));
  const Vertex number = number_of(id, line);
  if (is_declared_[number])
    throw InputError(source_.message(line, "two nodes have the id " + excerpt(id)));
  is_declared_[number] = true;
  declared_.push_back(number);
  if (!label.empty()) labels_.add(label);
}

void NodeLinkBuilder::add_link(std::string_view from, std::string_view to, std::uint64_t line) {
  if (from.empty() || to.empty())
    throw InputError(source_.message(line, "an edge needs a source and a target"));
  const Vertex u = number_of(from, line);
  draft.add_edge(source_, u, number_of(to, line));
}

Draft NodeLinkBuilder::close() {
  for (Vertex number = 0; number < ids_.size(); ++number) {
    if (is_declared_[number]) continue;
    throw InputError(source_.message(
        lines_[number], "an edge names " + excerpt(ids_[number]) + ", which is no node"));
  }
  if (labels_.size() < ids_.size()) {
    assign_vertices(draft, ids_, std::move(declared_));
    return std::move(draft);
  }
  std::vector<Vertex> place(ids_.size());
  for (Vertex i = 0; i < ids_.size(); ++i) place[declared_[i]] = i;
  for (Edge& edge : draft.edges) edge = {place[edge.first], place[edge.second]};
  assign_vertices(draft, labels_);
  return std::move(draft);
}

}  // namespace misca::graph::formats
