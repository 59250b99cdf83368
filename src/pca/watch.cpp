#include "pca/watch.hpp"

#include <fmt/core.h>

namespace misca::pca {

void Watch::look(std::uint64_t step, std::uint64_t runs_left) {
  visits_ = 0;
  if (context_.stop_requested()) throw hpc::Interrupted();
  if (since_report_.seconds() < 0.5) return;
  since_report_.restart();
  context_.progress(share_done_,
                    fmt::format("step {}, {} runs of a block not absorbed", step, runs_left));
}

}  // namespace misca::pca
