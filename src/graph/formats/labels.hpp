#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

/// Numbers labels 0, 1, 2, … as they first appear. It holds them in one string under a flat hash
/// table, as a map of strings would need several times the memory of the graph.
class LabelTable {
 public:
  explicit LabelTable(const Source& source) : source_(&source) {}

  /// The label's number, which is size() − 1 if it is new.
  Vertex add(std::string_view label);
  std::optional<Vertex> find(std::string_view label) const;

  Vertex size() const { return static_cast<Vertex>(starts_.size() - 1); }
  std::string_view operator[](Vertex number) const {
    return std::string_view(text_).substr(starts_[number], starts_[number + 1] - starts_[number]);
  }

 private:
  std::size_t slot_of(std::string_view label) const;
  void grow_slots();

  const Source* source_;
  std::string text_;
  std::vector<std::size_t> starts_{0};

  // Both hold a label's number plus one, or zero.
  std::vector<Vertex> by_value_;  ///< For small integers, which need no hashing.
  std::vector<Vertex> slots_ = std::vector<Vertex>(16);
  std::size_t used_slots_ = 0;
};

/// Gives the draft its vertices. Its edges hold numbers in `table`, and `order` lists those that
/// are vertices. That order stays, unless all labels are integers: then they are sorted by value.
/// Positions and weights, if there are any, go by `order` too.
void assign_vertices(Draft& draft, const LabelTable& table, std::vector<Vertex> order);

/// The same, when every label in the table is a vertex.
void assign_vertices(Draft& draft, const LabelTable& table);

/// For formats that name only the vertices that have edges: warns if the labels count from 0 or 1
/// but skip a few numbers, which the writer may have meant for isolated vertices.
void warn_of_unused_numbers(Draft& draft);

/// For the same formats: warns if two labels differ only in letter case, accents, width or a full
/// stop, as one may be a slip of the hand.
void warn_of_similar_labels(Draft& draft, const Source& source);

}  // namespace misca::graph::formats
