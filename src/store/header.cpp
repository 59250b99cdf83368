#include "store/header.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace misca::store {

std::optional<std::string> plan_difference(const Header& now, const Header& before) {
  if (now.command != before.command) {
    return fmt::format("the command is {}, but was {}", now.command, before.command);
  }
  const auto find = [](const Header& header, const std::string& name) -> const Input* {
    const auto found = std::find_if(header.inputs.begin(), header.inputs.end(),
                                    [&](const Input& input) { return input.name == name; });
    return found == header.inputs.end() ? nullptr : &*found;
  };
  for (const Input& input : now.inputs) {
    const Input* old = find(before, input.name);
    if (old != nullptr && old->digest == input.digest) continue;
    if (old != nullptr && old->shown == input.shown) return input.name + " has changed";
    return fmt::format("{} is {}, but was {}", input.name, input.shown,
                       old != nullptr ? old->shown : "not given");
  }
  for (const Input& old : before.inputs) {
    if (find(now, old.name) == nullptr) {
      return fmt::format("{} is not given, but was {}", old.name, old.shown);
    }
  }
  return {};
}

}  // namespace misca::store
