#include "qca/methods/sparse/atlas.hpp"

#include <algorithm>

namespace misca::qca::sparse {

Atlas::Atlas(const problem::Problem& problem, const Blockade& blockade)
    : problem_(problem),
      blockade_(blockade),
      maximal_(blockade.words()),
      others_(blockade.words()),
      scratch_(blockade.words()) {}

Atlas::Entry Atlas::enter(Bits set) {
  blockade_.find_free(set, scratch_);
  const bool maximal = std::ranges::all_of(scratch_, [](Word word) { return word == 0; });
  const auto [id, is_new] = (maximal ? maximal_ : others_).insert(set);
  if (is_new && maximal) {
    double weight = 0;
    for_each_member(set, [&](Vertex v) { weight += problem_.weight(v); });
    occupations_.push_back({count_of(set), weight});
  } else if (is_new) {
    for (const Word word : scratch_) free_.push_back(word);
  }
  return {maximal, id};
}

double Atlas::bytes() const {
  return maximal_.bytes() + others_.bytes() + bytes_of(occupations_) + bytes_of(free_);
}

void Atlas::forget() {
  maximal_ = SetTable(blockade_.words());
  others_ = SetTable(blockade_.words());
  occupations_ = std::vector<Occupation>();
  free_ = std::vector<Word>();
}

}  // namespace misca::qca::sparse
