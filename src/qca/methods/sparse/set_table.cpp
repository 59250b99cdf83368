#include "qca/methods/sparse/set_table.hpp"

#include "misca/errors.hpp"

namespace misca::qca::sparse {

Blockade::Blockade(const Graph& graph)
    : all_(words_for(graph.size())), masks_(graph.size() * words()) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    const std::span<Word> mask(masks_.data() + v * words(), words());
    toggle(all_, v);
    toggle(mask, v);
    for (const Vertex neighbour : graph.neighbours(v)) toggle(mask, neighbour);
  }
}

void Blockade::find_free(Bits set, std::span<Word> free) const {
  for (std::size_t i = 0; i < free.size(); ++i) {
    Word blocked = 0;
    for_each_member(set, [&](Vertex v) { blocked |= of(v)[i]; });
    free[i] = all_[i] & ~blocked;
  }
}

void SetTable::clear() {
  size_ = 0;
  bits_.clear();
  slots_.assign(fewest_slots, vacant);
}

void SetTable::spread_out() {
  if (size_ > vacant / 2) throw TooLarge("a sparse state has more sets than it can number");
  slots_.assign(2 * slots_.size(), vacant);
  for (SetId id = 0; id < size_; ++id) slots_[slot_of((*this)[id])] = id;
}

}  // namespace misca::qca::sparse
