#include "qca/methods/exact/row_layout.hpp"

#include <algorithm>
#include <numeric>

namespace misca::qca {

RowLayout::RowLayout(const Basis& basis, const Orbits& orbits, const hpc::Team& team)
    : ranks_(team.size()), sets_(basis.size()), places_(basis.size()) {
  // The free vertices of a set decide which rows it is multiplied with. In their order, the rows
  // of a panel share most of their partners, which are then read from memory only once.
  std::iota(sets_.begin(), sets_.end(), 0);
  std::ranges::stable_sort(sets_, [&](SetIndex a, SetIndex b) {
    if (orbits.is_source(a) != orbits.is_source(b)) return orbits.is_source(a);
    return std::ranges::lexicographical_compare(basis.steps(a), basis.steps(b), {}, &Step::vertex,
                                                &Step::vertex);
  });
  for (std::uint32_t place = 0; place < sets_.size(); ++place) places_[sets_[place]] = place;
  const auto sources =
      std::ranges::count_if(sets_, [&](SetIndex s) { return orbits.is_source(s); });
  source_rows_ = (sources + ranks_ - 1) / ranks_;
}

hpc::Range RowLayout::panel(std::size_t index) const {
  return {index * panel_rows, std::min((index + 1) * panel_rows, source_rows_)};
}

}  // namespace misca::qca
