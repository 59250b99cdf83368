#pragma once

#include <cstdint>

namespace misca::hpc {

/// Keeps MPI running, with or without a launcher.
class MpiSession {
 public:
  MpiSession();
  ~MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
};

/// What one rank may use when the ranks on its node share it evenly.
struct Share {
  int threads;
  std::uint64_t memory;  ///< Bytes.
};

/// Collective over all ranks, which all get the smallest share.
Share share_of_node();

/// Sets the threads that OpenMP and the BLAS use in this process.
void use_threads(int threads);

/// Ends every rank at once.
[[noreturn]] void abort_job(int exit_code);

}  // namespace misca::hpc
