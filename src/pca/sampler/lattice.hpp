#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "pca/sampler/update_kernel.hpp"

namespace misca::pca {

/// The configurations of up to 512 runs on one graph. One thread uses it for block after block.
class Lattice {
 public:
  /// The layout must outlive it.
  explicit Lattice(const Layout& layout);

  std::size_t lanes() const { return 64 * width_; }
  std::size_t sites() const { return layout_.vertex_at.size(); }

  /// The sites that a step still updates.
  const Sweep& sweep() const { return sweep_; }

  /// Puts every site back in the sweep, and the empty set in at least `lanes` lanes.
  void reset(std::size_t lanes);

  /// Puts the empty set in these lanes. No site may have been dropped.
  void clear(const LaneSet& lanes);

  void advance(Tosses& tosses, Unsettled& unsettled) {
    tosses.prepare(sweep_, width_, round_steps);
    kernels_.advance(sweep_, configurations_, tosses, unsettled);
  }

  /// Stops updating the sites that are frozen in all of `lanes`. It must directly follow advance().
  void drop_frozen(const LaneSet& lanes) { kernels_.drop_frozen(sweep_, configurations_, lanes); }

  /// Copies each first lane to the second, and keeps only the lowest `lanes` lanes.
  void narrow(std::span<const std::pair<std::size_t, std::size_t>> moves, std::size_t lanes);

  /// Sets sizes[lane] to the number of active sites, for each of `lanes`.
  void measure(const LaneSet& lanes, std::span<Vertex, most_lanes> sizes) const;

  /// The same for their total weight, if the weights differ.
  void weigh(const LaneSet& lanes, std::span<double, most_lanes> weights) const;

  /// The active vertices of a lane, in increasing order.
  std::vector<Vertex> active_vertices(std::size_t lane) const;

 private:
  const Layout& layout_;
  std::size_t words_;  ///< Of one configuration.
  std::unique_ptr<std::uint64_t, decltype(&std::free)> memory_;
  Configurations configurations_;
  Sweep sweep_;
  std::size_t width_ = 0;  ///< The words of each site that are in use: 1, 2, 4 or 8.
  Kernels kernels_{};
};

}  // namespace misca::pca
