#include "commands/registry.hpp"

#include <algorithm>

#include "commands/optimum.hpp"

namespace misca::commands {
namespace {

std::vector<sweep::Command (*)()>& registered() {
  static std::vector<sweep::Command (*)()> list;
  return list;
}

}  // namespace

Registration::Registration(sweep::Command (*describe)()) { registered().push_back(describe); }

std::vector<sweep::Command> all() {
  std::vector<sweep::Command> list;
  for (const auto describe : registered()) add_optimum(list.emplace_back(describe()));
  std::ranges::sort(list, {}, &sweep::Command::name);
  return list;
}

}  // namespace misca::commands
