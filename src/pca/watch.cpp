#include "pca/watch.hpp"

#include <fmt/core.h>

namespace misca::pca {

void Watch::look(std::uint64_t step, std::uint64_t runs_left) {
  visits_ = 0;
  if (context_.stop_requested()) throw hpc::Interrupted();
  constexpr std::uint64_t long_run = 5000;
  const bool advises = step > long_run && !advice_.empty();
  context_.progress(share_done_, advises ? fmt::format("step {}; {}", step, advice_)
                                         : fmt::format("step {}, {} runs of a block not absorbed",
                                                       step, runs_left));
}

}  // namespace misca::pca
