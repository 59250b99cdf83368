#pragma once

#include <vector>

#include "problem/problem.hpp"
#include "qca/methods/sparse/set_table.hpp"
#include "qca/observables.hpp"

namespace misca::qca::sparse {

/// The independent sets that one thread has met. The maximal ones are numbered apart from the
/// others. The numbers depend on what the thread ran before, so no result may depend on their
/// order.
class Atlas {
 public:
  struct Entry {
    bool maximal;
    SetId id;
  };

  Atlas(const problem::Problem& problem, const Blockade& blockade);

  Entry enter(Bits set);

  const SetTable& maximal() const { return maximal_; }
  const SetTable& others() const { return others_; }
  Occupation occupation(SetId maximal_set) const { return occupations_[maximal_set]; }
  Bits free_in(SetId other_set) const {
    return {free_.data() + other_set * blockade_.words(), blockade_.words()};
  }

  double bytes() const;

  /// Frees the memory too.
  void forget();

 private:
  const problem::Problem& problem_;
  const Blockade& blockade_;
  SetTable maximal_;
  SetTable others_;
  std::vector<Occupation> occupations_;
  std::vector<Word> free_;
  std::vector<Word> scratch_;
};

}  // namespace misca::qca::sparse
