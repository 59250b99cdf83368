#include "qca/liouvillian/column_map.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace misca::qca::liouvillian {

ColumnMap::ColumnMap(SparseOperator elements, std::size_t dimension) {
  // By diagonal first, so that no stripe waits for the one before it to store the same place.
  const auto stripe_of = [](const Transition& element) {
    return std::pair(std::int64_t{element.from} - element.to, element.to / width * width);
  };
  std::ranges::stable_sort(elements, {}, stripe_of);

  std::map<std::array<double, width>, std::uint32_t> known;
  for (auto first = elements.begin(), last = first; first != elements.end(); first = last) {
    last = std::find_if(first, elements.end(), [&](const Transition& next) {
      return stripe_of(next) != stripe_of(*first);
    });
    const auto [distance, to] = stripe_of(*first);
    const std::int64_t from = to + distance;
    if (last - first == 1 || from < 0 || std::max<std::size_t>(from, to) + width > dimension) {
      singles.insert(singles.end(), first, last);
      continue;
    }
    Pattern pattern;
    for (auto element = first; element != last; ++element) {
      pattern.amplitudes[element->to - to] += element->amplitude;
    }
    const auto [entry, is_new] = known.try_emplace(pattern.amplitudes, patterns.size());
    if (is_new) patterns.push_back(pattern);
    stripes.push_back({static_cast<std::uint32_t>(from), to, entry->second});
  }
}

}  // namespace misca::qca::liouvillian
