#include "qca/operators/blockade.hpp"

namespace misca::qca {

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

}  // namespace misca::qca
