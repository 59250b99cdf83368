#include "graph/formats/json_weights.hpp"

#include <fmt/format.h>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

std::vector<std::string> weights_by_id(const Json& dictionary, const std::vector<std::string>& ids,
                                       const Source& source, VertexWeights& weights) {
  LabelTable keys(source);
  std::vector<const Json*> values;
  for (auto member = dictionary.begin(); member != dictionary.end(); ++member) {
    keys.add(member.key());
    values.push_back(&*member);
  }
  std::vector<std::string> texts(ids.size());
  std::vector<bool> used(values.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const auto key = keys.find(ids[i]);
    if (!key) continue;
    texts[i] = label_text(values[*key]);
    used[*key] = true;
  }
  for (Vertex key = 0; key < keys.size(); ++key) {
    if (!used[key]) weights.note_fault(0, excerpt(keys[key]) + " has a weight, but is no vertex");
  }
  return texts;
}

}  // namespace

std::string own_weight(const Json& item) {
  if (!item.is_object()) return {};
  for (auto member = item.begin(); member != item.end(); ++member) {
    if (names_weight(member.key())) return label_text(&*member);
  }
  // As Cytoscape, graphology and the JSON Graph Format have it.
  const Json* inner = find_member(item, {"data", "attributes", "metadata"});
  return inner == nullptr ? "" : own_weight(*inner);
}

WeightList WeightList::within(const Json& object) const {
  WeightList found = *this;
  for (auto member = object.begin(); object.is_object() && member != object.end(); ++member) {
    if (!member->is_structured() || !names_weight(member.key())) continue;
    if (!plain_name(member.key()).starts_with("weight")) return {&*member};
    found = {&*member, find_member(object, {"edge_weights", "edge_weight"}) == nullptr};
  }
  return found;
}

WeightList WeightList::yielding_to(const Json& items) const {
  return items.empty() || own_weight(items.front()).empty() ? *this : WeightList();
}

std::vector<std::string> WeightList::texts(const std::vector<std::string>& ids, std::size_t edges,
                                           const Source& source, VertexWeights& weights) const {
  if (values != nullptr && values->is_object()) return weights_by_id(*values, ids, source, weights);
  const std::size_t size = values == nullptr ? 0 : values->size();
  const bool fits_edges = may_be_of_edges && size == edges;
  if (size == 0 || (fits_edges && size != ids.size())) return {};
  std::vector<std::string> texts;
  if (size == ids.size() && !fits_edges) {
    for (const Json& value : *values) texts.push_back(label_text(&value));
    return texts;
  }
  weights.count += size;
  weights.note_fault(0, fits_edges ? "the weights are as many as the vertices and as the edges. If "
                                     "they are those of the vertices, name them 'node_weights'"
                                   : fmt::format("the list has {} for {}", counted(size, "weight"),
                                                 counted(ids.size(), "vertex")));
  return {};
}

}  // namespace misca::graph::formats
