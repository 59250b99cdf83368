#include "commands/registry.hpp"

#include <algorithm>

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
  for (const auto describe : registered()) list.push_back(describe());
  std::sort(list.begin(), list.end(), [](const auto& a, const auto& b) { return a.name < b.name; });
  return list;
}

}  // namespace misca::commands
