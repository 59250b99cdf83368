#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "linalg/layout.hpp"

namespace misca::linalg {

/// Brings each rank the rows of other ranks that its part of a product reads. Those can be as many
/// as its own, so they come in rounds, each for a few rows of the result and into the same buffer.
class RowExchange {
 public:
  /// Row a of the result reads the rows sources[a]. Every rank is given all of them.
  RowExchange(const Layout& layout, const std::vector<std::vector<std::uint32_t>>& sources);

  /// Calls `work` for this rank's rows, a round at a time. Meanwhile rows[s] points at row s of x,
  /// for each row s that those read. Collective.
  void for_each_round(
      std::span<const double> x,
      const std::function<void(hpc::Range, std::span<const double* const> rows)>& work);

 private:
  /// Consecutive rows that travel to or from one rank.
  struct Parcel {
    int rank;
    hpc::Range rows;
  };
  struct Round {
    hpc::Range rows;
    std::vector<Parcel> incoming;
  };

  std::vector<Parcel> parcels_for(hpc::Range rows, int rank,
                                  const std::vector<std::vector<std::uint32_t>>& sources) const;

  Layout layout_;
  std::vector<Round> rounds_;
  std::vector<Parcel> outgoing_;  ///< In the order in which each rank asks for them.
  std::vector<double> buffer_;
  std::vector<const double*> rows_;
};

}  // namespace misca::linalg
