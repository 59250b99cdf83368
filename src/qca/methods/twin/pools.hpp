#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "misca/graph.hpp"

namespace misca::qca::twin {

/// Disjoint lists of vertices, with insertion, removal and a look-up by place in constant time.
class Pools {
 public:
  static constexpr Vertex none = -1;

  explicit Pools(Vertex vertices) : entries_(vertices) {}
  Pools(const Pools&) = delete;
  Pools& operator=(const Pools&) = delete;

  void add_pool(Vertex capacity) {
    Pool& pool = pools_.emplace_back(Pool{std::vector<Vertex>(capacity)});
    pool.end = pool.slots.data();
  }

  void clear() {
    for (Pool& pool : pools_) pool.end = pool.slots.data();
    std::ranges::fill(entries_, Entry());
  }

  std::span<const Vertex> operator[](std::size_t pool) const {
    return {pools_[pool].slots.data(), pools_[pool].end};
  }

  /// The pool that holds v, or none.
  Vertex pool_of(Vertex v) const { return entries_[v].pool; }

  void insert(Vertex v, Vertex pool) { put(v, {pools_[pool].end++, pool}); }

  void erase(Vertex v) {
    const Entry entry = entries_[v];
    const Vertex last = *--pools_[entry.pool].end;
    *entry.slot = last;
    entries_[last].slot = entry.slot;
    entries_[v].pool = none;
  }

  /// Gives the place of v to a vertex that is in no pool.
  void replace(Vertex v, Vertex successor) {
    put(successor, {entries_[v].slot, entries_[v].pool});
    entries_[v].pool = none;
  }

 private:
  struct Pool {
    std::vector<Vertex> slots;
    Vertex* end = nullptr;
  };
  struct Entry {
    Vertex* slot = nullptr;
    Vertex pool = none;
  };

  void put(Vertex v, Entry entry) {
    *entry.slot = v;
    entries_[v].slot = entry.slot;
    entries_[v].pool = entry.pool;
  }

  std::vector<Pool> pools_;
  std::vector<Entry> entries_;
};

}  // namespace misca::qca::twin
