#include "graph/formats/node_link.hpp"

#include <utility>

#include "graph/formats/atoms.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {

Vertex NodeLinkBuilder::number_of(std::string_view id, std::uint64_t line) {
  const Vertex number = ids_.add(id);
  lines_.resize(ids_.size(), line);
  return number;
}

void NodeLinkBuilder::add_node(std::string_view id, std::string_view label, std::string_view weight,
                               std::uint64_t line, const NodePosition& place) {
  if (id.empty()) source_.fail_at(line, "a node has no id");
  const Vertex number = number_of(id, line);
  if (std::exchange(lines_[number], declared) == declared)
    source_.fail_at(line, "two nodes have the id {}", excerpt(id));
  draft.weights.add(source_, declared_.size(), label.empty() ? id : label, weight, line);
  declared_.push_back(number);
  if (!label.empty()) labels_.add(label);
  if (const std::optional<Position> position = place.position()) {
    draft.positions.push_back(*position);
    draft.micrometres = place.has_unit;
  } else if (!unplaced_) {
    unplaced_ = {line, "node " + excerpt(id) + " has no position of two or three numbers"};
  }
}

void NodeLinkBuilder::add_attribute(std::string_view key, std::string_view value) {
  if (is_one_of(key, {"unit", "units"})) micrometres_ = micrometres_in(value);
}

void NodeLinkBuilder::close_positions() {
  if (unplaced_ && !draft.positions.empty()) {
    if (source_.options.radius && draft.edges.empty())
      source_.fail_at(unplaced_->line, "{}", unplaced_->text);
    draft.warn(unplaced_->line, "{}, so all positions were dropped", unplaced_->text);
    draft.positions.clear();
    draft.micrometres = false;
  }
  if (draft.micrometres || !micrometres_ || draft.positions.empty()) return;
  for (Position& position : draft.positions) {
    for (double& coordinate : position) coordinate *= *micrometres_;
  }
  draft.micrometres = true;
}

void NodeLinkBuilder::add_link(std::string_view from, std::string_view to, std::uint64_t line) {
  if (from.empty() || to.empty()) source_.fail_at(line, "an edge needs a source and a target");
  const Vertex u = number_of(from, line);
  draft.add_edge(source_, u, number_of(to, line));
}

Draft NodeLinkBuilder::close() {
  for (Vertex number = 0; number < ids_.size(); ++number) {
    if (lines_[number] != declared)
      source_.fail_at(lines_[number], "an edge names {}, which is no node", excerpt(ids_[number]));
  }
  close_positions();
  if (labels_.size() < ids_.size()) {
    assign_vertices(draft, ids_, std::move(declared_));
  } else {
    std::vector<Vertex> place(ids_.size());
    for (Vertex i = 0; i < ids_.size(); ++i) place[declared_[i]] = i;
    for (Edge& edge : draft.edges) edge = {place[edge.first], place[edge.second]};
    assign_vertices(draft, labels_);
  }
  return join_or_compare_nodes(std::move(draft), source_);
}

}  // namespace misca::graph::formats
