#pragma once

#include <cstdint>
#include <vector>

#include "hpc/team.hpp"
#include "qca/relax/relax.hpp"
#include "qca/relax/set_numbering.hpp"

namespace misca::qca::relax {

/// Keeps the likeliest of the sets that it is offered.
class LikeliestSets {
 public:
  explicit LikeliestSets(std::uint64_t wanted) : wanted_(wanted) {}

  void offer(double probability, Vertex size, std::uint64_t number);

  /// The likeliest of all ranks' sets, in falling order. Collective.
  LikelySets gather(const SetNumbering& numbering, Vertex vertices, const hpc::Team& team);

 private:
  struct Entry {
    double probability;
    std::uint64_t size;
    std::uint64_t number;
  };

  void keep_wanted();

  std::uint64_t wanted_;
  std::vector<Entry> entries_;
};

}  // namespace misca::qca::relax
