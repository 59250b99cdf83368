#include "store/header.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace misca::store {

std::optional<std::string> plan_difference(const Header& now, const Header& before) {
  if (now.command != before.command) {
    return fmt::format("the command is {}, but was {}", now.command, before.command);
  }
  for (const Input& input : now.inputs) {
    const auto old = std::ranges::find(before.inputs, input.name, &Input::name);
    const bool was_given = old != before.inputs.end();
    if (was_given && (old->digest == input.digest || old->digest == input.former_digest)) continue;
    if (was_given && old->shown == input.shown) return input.name + " has changed";
    return fmt::format("{} is {}, but was {}", input.name, input.shown,
                       was_given ? old->shown : "not given");
  }
  for (const Input& old : before.inputs) {
    if (declares(now.inputs, old.name)) continue;
    return fmt::format("{} is not given, but was {}", old.name, old.shown);
  }
  return {};
}

}  // namespace misca::store
