#pragma once

#include <cstddef>
#include <cstdint>

namespace misca::hpc {

/// The bytes that work on this node may take: nine tenths of its memory, of the Slurm job's,
/// or of the limit of the control group that this process is in.
std::uint64_t usable_memory();

/// Asks the system to back this memory with huge pages, where it has them. They make the first
/// touch and scattered reads much cheaper. Call it before the first write.
void prefer_huge_pages(void* start, std::size_t bytes);

}  // namespace misca::hpc
