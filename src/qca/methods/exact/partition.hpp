#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace misca::qca {

/// Disjoint classes of the numbers 0 … size − 1, each known by its least member.
class Partition {
 public:
  explicit Partition(std::size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::uint32_t least(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void join(std::uint32_t one, std::uint32_t other) {
    one = least(one);
    other = least(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace misca::qca
