#pragma once

#include <functional>
#include <iterator>
#include <type_traits>
#include <vector>

namespace misca::commands {

/// For options, columns and series, which are declared in groups.
template <class T>
void append(std::vector<T>& list, const std::type_identity_t<std::vector<T>>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

/// What `read`, a function or a pointer to a member, gives for each item.
template <class Items, class Read>
auto mapped(const Items& items, const Read& read) {
  std::vector<std::decay_t<decltype(std::invoke(read, *std::begin(items)))>> values;
  values.reserve(std::size(items));
  for (const auto& item : items) values.push_back(std::invoke(read, item));
  return values;
}

}  // namespace misca::commands
