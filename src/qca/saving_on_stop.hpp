#pragma once

#include "hpc/context.hpp"

namespace misca::qca {

/// Runs `work`, and calls `save` on the way out if that is interrupted.
template <class Work, class Save>
void saving_on_stop(const Work& work, const Save& save) {
  try {
    work();
  } catch (const hpc::Interrupted&) {
    save();
    throw;
  }
}

}  // namespace misca::qca
