#include "hpc/context.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "misca/errors.hpp"

namespace misca::hpc {

void Context::require_memory(double bytes, std::string_view what, std::string_view advice) const {
  bytes = team.max(bytes);
  if (bytes <= memory) return;
  const std::string ranks = team.size() > 1 ? fmt::format(" on each of {} ranks", team.size()) : "";
  throw TooLarge(fmt::format("{} needs {}{}, and a rank may use {} (--memory). {}", what,
                             base::format_bytes(bytes), ranks, base::format_bytes(memory), advice));
}

}  // namespace misca::hpc
