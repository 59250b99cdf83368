#include "qca/methods/sparse/set_table.hpp"

#include "misca/errors.hpp"

namespace misca::qca::sparse {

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
