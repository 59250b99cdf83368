#include "qca/methods/exact/row_layout.hpp"

#include <algorithm>
#include <numeric>

namespace misca::qca {

RowLayout::RowLayout(const Basis& basis, const Orbits& orbits, const hpc::Team& team)
    : map_(team, basis.size()), places_(basis.size()) {
  const std::uint32_t ranks = team.size();
  std::vector<SetIndex> line(basis.size());
  // The free vertices of a set decide which rows it is multiplied with. In their order, the rows
  // of a panel share most of their partners, which are then read from memory only once.
  std::iota(line.begin(), line.end(), 0);
  std::ranges::stable_sort(line, [&](SetIndex a, SetIndex b) {
    if (orbits.is_source(a) != orbits.is_source(b)) return orbits.is_source(a);
    return std::ranges::lexicographical_compare(basis.steps(a), basis.steps(b), {}, &Step::vertex,
                                                &Step::vertex);
  });
  for (std::uint32_t place = 0; place < line.size(); ++place) {
    places_[line[place]] = {static_cast<int>(place % ranks), place / ranks};
    if (owner(line[place]) == team.rank()) own_sets_.push_back(line[place]);
  }
  const auto sources = std::ranges::count_if(line, [&](SetIndex s) { return orbits.is_source(s); });
  source_rows_ = (sources + ranks - 1) / ranks;
}

hpc::Range RowLayout::panel(std::size_t index) const {
  return {index * panel_rows, std::min((index + 1) * panel_rows, source_rows_)};
}

}  // namespace misca::qca
