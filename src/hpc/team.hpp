#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/bytes.hpp"

namespace misca::hpc {

/// The half-open range of indices begin … end − 1.
struct Range {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  std::uint64_t size() const { return end - begin; }
};

/// The ranks that work on one problem. It does not own its communicator. A team of one makes no
/// MPI call, so it serves any thread, and programs that never start MPI.
class Team {
 public:
  Team() = default;
  explicit Team(MPI_Comm comm);
  static Team world() { return Team(MPI_COMM_WORLD); }

  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool leads() const { return rank_ == 0; }

  /// This rank's part, or another's, when `count` items are dealt in even, contiguous parts.
  Range part(std::uint64_t count) const { return part(count, rank_); }
  Range part(std::uint64_t count, int rank) const;

  // All that follows is collective, and gives every rank the same answer.

  bool any(bool condition) const { return max(condition ? 1 : 0) > 0; }
  double min(double value) const { return -max(-value); }
  double max(double value) const;
  double sum(double value) const;
  void sum(std::span<double> values) const;
  void sum(std::span<std::uint64_t> values) const;

  /// A barrier that sleeps, where MPI's own would keep a core busy.
  void wait_for_all() const;

  /// Replaces `bytes` with the leader's.
  void broadcast(base::Bytes& bytes) const;

  /// Every rank's bytes, by rank.
  std::vector<base::Bytes> gather(const base::Bytes& bytes) const;

  /// Runs `work`, which must not communicate. If it throws on any rank, this throws on all:
  /// TooLarge as such, and anything else as std::runtime_error.
  void together(const std::function<void()>& work) const;

 private:
  MPI_Comm comm_ = MPI_COMM_SELF;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace misca::hpc
