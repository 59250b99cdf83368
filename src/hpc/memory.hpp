#pragma once

#include <cstdint>

namespace misca::hpc {

/// The bytes that work on this node may take: nine tenths of its memory, or of the limit of the
/// control group that a scheduler or a container has put this process in.
std::uint64_t usable_memory();

}  // namespace misca::hpc
