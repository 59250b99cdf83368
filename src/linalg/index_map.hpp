#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/team.hpp"

namespace misca::linalg {

/// Who holds which rows of a distributed object: each rank an even, contiguous part.
class IndexMap {
 public:
  IndexMap(const hpc::Team& team, std::uint64_t size)
      : team_(team), size_(size), mine_(team.part(size)) {}

  const hpc::Team& team() const { return team_; }
  std::uint64_t size() const { return size_; }
  hpc::Range mine() const { return mine_; }
  hpc::Range part(int rank) const { return team_.part(size_, rank); }
  std::uint64_t longest_part() const { return part(0).size(); }
  bool holds(std::uint64_t row) const { return mine_.begin <= row && row < mine_.end; }
  int owner(std::uint64_t row) const;

  /// The whole object from this rank's rows of `width` values. Collective.
  std::vector<double> gather(std::span<const double> rows, std::size_t width = 1) const;

 private:
  hpc::Team team_;
  std::uint64_t size_;
  hpc::Range mine_;
};

/// Takes a vector from one division into consecutive parts to another. Collective.
std::vector<double> redistribute(const hpc::Team& team, std::span<const double> values,
                                 hpc::Range held, hpc::Range wanted);

}  // namespace misca::linalg
