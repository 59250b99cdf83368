#include "graph/formats/labels.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// The value of a label that is a small integer in its shortest spelling.
std::optional<std::uint64_t> small_label_value(std::string_view label) {
  constexpr std::size_t most_digits = 7;
  if (label.size() > most_digits || (label.size() > 1 && label[0] == '0')) return std::nullopt;
  return parse_count(label);
}

/// Orders integers of any length by value, and then by their leading zeros.
bool is_smaller_integer(std::string_view a, std::string_view b) {
  const bool negative = a.starts_with('-');
  if (negative != b.starts_with('-')) return negative;
  const auto magnitude = [](std::string_view digits) {
    digits.remove_prefix(std::min(digits.find_first_not_of("-0"), digits.size()));
    return std::pair(digits.size(), digits);
  };
  if (magnitude(a) == magnitude(b)) return a.size() < b.size();
  return negative ? magnitude(b) < magnitude(a) : magnitude(a) < magnitude(b);
}

void sort_integer_labels(const LabelTable& table, std::vector<Vertex>& order) {
  // Sorting by the values spares a look-up in most comparisons. Negative and huge ones tie.
  std::vector<std::pair<std::uint64_t, Vertex>> keyed;
  keyed.reserve(order.size());
  for (const Vertex number : order)
    keyed.emplace_back(parse_count(table[number]).value_or(0), number);
  std::ranges::sort(keyed, [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first
                              : is_smaller_integer(table[a.second], table[b.second]);
  });
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = keyed[i].second;
}

/// In lower case, without accents and a last full stop, and with full-width letters as plain ones.
std::string folded_label(std::string_view label) {
  constexpr std::string_view unaccented =
      "aaaaaa?ceeeeiiii?nooooo??uuuuy??";  // From U+00C0 and U+00E0.
  if (label.ends_with('.')) label.remove_suffix(1);
  std::string folded;
  for (std::size_t at = 0; at < label.size(); ++at) {
    const auto byte = [&](std::size_t i) -> unsigned {
      return at + i < label.size() ? static_cast<unsigned char>(label[at + i]) : 0;
    };
    if (byte(0) == 0xc3 && unaccented[byte(1) % 32] != '?') {
      folded += unaccented[byte(1) % 32];
      ++at;
    } else if (byte(0) == 0xcc) {  // A combining accent.
      ++at;
    } else if (byte(0) == 0xef && (byte(1) == 0xbc || byte(1) == 0xbd)) {
      folded += static_cast<char>(' ' + 64 * (byte(1) - 0xbc) + byte(2) % 64);
      at += 2;
    } else {
      folded += label[at];
    }
  }
  return base::lower(folded);
}

}  // namespace

std::size_t LabelTable::slot_of(std::string_view label) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>()(label) & mask;
  while (slots_[slot] != 0 && (*this)[slots_[slot] - 1] != label) slot = (slot + 1) & mask;
  return slot;
}

void LabelTable::grow_slots() {
  for (const Vertex entry : std::exchange(slots_, std::vector<Vertex>(2 * slots_.size()))) {
    if (entry != 0) slots_[slot_of((*this)[entry - 1])] = entry;
  }
}

Vertex LabelTable::add(std::string_view label) {
  const auto value = small_label_value(label);
  if (value && *value >= by_value_.size()) by_value_.resize(*value + 1);
  if (2 * used_slots_ >= slots_.size()) grow_slots();
  Vertex& entry = value ? by_value_[*value] : slots_[slot_of(label)];
  if (entry == 0) {
    entry = source_->checked_vertices(starts_.size());
    text_ += label;
    starts_.push_back(text_.size());
    used_slots_ += value ? 0 : 1;
  }
  return entry - 1;
}

std::optional<Vertex> LabelTable::find(std::string_view label) const {
  const auto value = small_label_value(label);
  if (value && *value >= by_value_.size()) return std::nullopt;
  const Vertex entry = value ? by_value_[*value] : slots_[slot_of(label)];
  return entry == 0 ? std::nullopt : std::optional(entry - 1);
}

void assign_vertices(Draft& draft, const LabelTable& table, std::vector<Vertex> order) {
  const bool has_values = !draft.positions.empty() || !draft.weights.values.empty();
  const std::vector<Vertex> listed = has_values ? order : std::vector<Vertex>();
  if (!draft.keeps_order &&
      std::ranges::all_of(order, [&](Vertex v) { return is_integer(table[v]); })) {
    sort_integer_labels(table, order);
  }
  draft.size = static_cast<Vertex>(order.size());
  std::vector<Vertex> vertex_of(table.size());
  bool labels_are_indices = true;
  for (Vertex v = 0; v < draft.size; ++v) {
    vertex_of[order[v]] = v;
    labels_are_indices = labels_are_indices && table[order[v]] == std::to_string(v);
  }
  for (Edge& edge : draft.edges) edge = {vertex_of[edge.first], vertex_of[edge.second]};
  const auto reorder = [&](auto& values) {
    if (values.empty()) return;
    const auto as_listed = std::exchange(values, {});
    values.resize(draft.size);
    for (std::size_t i = 0; i < as_listed.size(); ++i) values[vertex_of[listed[i]]] = as_listed[i];
  };
  reorder(draft.positions);
  reorder(draft.weights.values);
  if (labels_are_indices) return;
  draft.labels.reserve(draft.size);
  for (const Vertex number : order) draft.labels.emplace_back(table[number]);
}

void assign_vertices(Draft& draft, const LabelTable& table) {
  std::vector<Vertex> order(table.size());
  std::iota(order.begin(), order.end(), 0);
  assign_vertices(draft, table, std::move(order));
}

void warn_of_unused_numbers(Draft& draft) {
  const std::vector<std::string>& labels = draft.labels;
  if (labels.empty() || !std::all_of(labels.begin(), labels.end(), parse_count)) return;
  const std::uint64_t first = labels[0] == "0" ? 0 : 1;
  const std::uint64_t span = parse_count(labels.back()).value_or(0) - first + 1;
  if (span <= labels.size() || span > 2 * labels.size()) return;
  std::uint64_t unused = first;
  while (parse_count(labels[unused - first]) == unused) ++unused;
  draft.warn(0, "no edge names {} up to {}, such as {}, so the graph has {} and not {}",
             counted(span - labels.size(), "number"), labels.back(), unused,
             counted(labels.size(), "vertex"), span);
}

void warn_of_similar_labels(Draft& draft, const Source& source) {
  LabelTable folded(source);
  std::vector<std::string_view> originals;
  for (const std::string& label : draft.labels) {
    if (label.size() == 1 || is_integer(label)) continue;  // As in a, b, A, B.
    const Vertex number = folded.add(folded_label(label));
    if (number < originals.size()) {
      draft.warn(0, "{} and {} are two vertices", excerpt(originals[number]), excerpt(label));
      return;
    }
    originals.emplace_back(label);
  }
}

}  // namespace misca::graph::formats
