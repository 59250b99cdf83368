#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "hpc/checkpoint.hpp"
#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// The checkpoint of a branch and bound: the large subtrees in which it found nothing.
///
/// Nearly all of a long search is such dead ends, and the search is deterministic. So a resumed one
/// starts from the root again, skips them in the order in which it met them, and is charged their
/// effort. It ends as an unbroken one would. A dead end replaces those inside it, so they are few.
class DeadEnds {
 public:
  /// Serves `effort` while it lives, if that is enough for a long search and the team is one rank.
  /// `purpose` tells apart the searches of one problem.
  DeadEnds(const Problem& problem, std::string_view purpose, Effort& effort);
  ~DeadEnds() { effort_.dead_ends_ = nullptr; }
  DeadEnds(const DeadEnds&) = delete;
  DeadEnds& operator=(const DeadEnds&) = delete;

  /// Calls `search`, unless it is a known dead end. Both return whether it found anything. If not,
  /// it must have changed nothing but `effort`. `key` hashes all else that it depends on.
  template <class Key, class Search>
  static bool explore(Effort& effort, const Key& key, const Search& search) {
    DeadEnds* const known = effort.dead_ends_;
    if (known == nullptr) return search();
    const double before = effort.left();
    if (known->expects(before) && known->skip(key(), effort)) return false;
    const std::size_t outside = known->passed_.size();
    if (search()) return true;
    if (before - effort.left() >= fewest_steps(outside))
      known->add({key(), before, effort.left()}, outside);
    return false;
  }

  /// Saves if that is due. If asked to stop, saves and throws hpc::Interrupted.
  void offer();

 private:
  struct DeadEnd {
    std::uint64_t key;
    double effort_before;
    double effort_after;
  };

  /// Smaller ones are searched again. The bar rises, since a listing keeps all between its sets.
  static double fewest_steps(std::size_t kept) { return 1e5 + 100.0 * static_cast<double>(kept); }

  bool expects(double effort) const {
    return !ahead_.empty() && ahead_.back().effort_before == effort;
  }
  bool skip(std::uint64_t key, Effort& effort);
  /// It replaces all of `passed_` but the first `outside`.
  void add(const DeadEnd& dead_end, std::size_t outside);

  Effort& effort_;
  std::optional<hpc::Checkpoint> checkpoint_;
  std::vector<DeadEnd> passed_;
  std::vector<DeadEnd> ahead_;  ///< Those of earlier jobs. The next is last.
};

}  // namespace misca::problem
