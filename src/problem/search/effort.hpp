#pragma once

#include <cstdint>

#include "hpc/context.hpp"

namespace misca::problem {

class DeadEnds;

/// The work that a search may still do. It is counted in steps, each about one visit to a word or
/// an edge, and not in seconds, so that the outcome is the same on every machine.
class Effort {
 public:
  /// The steps of one branching node on a graph of about a hundred vertices.
  static constexpr double steps_per_node = 500;

  Effort(double steps, const hpc::Context& context) : left_(steps), context_(context) {}

  /// Throws hpc::Interrupted if asked to stop.
  void spend(std::uint64_t steps) {
    left_ -= static_cast<double>(steps);
    if (context_.stop_requested()) stop();
  }

  void grant(double steps) { left_ += steps; }

  /// For an attempt within the same search.
  Effort with(double steps) const {
    Effort attempt = *this;
    attempt.left_ = steps;
    return attempt;
  }

  const hpc::Context& context() const { return context_; }
  double left() const { return left_; }
  bool exhausted() const { return left_ <= 0; }

 private:
  friend class DeadEnds;

  [[noreturn]] void stop() const;

  double left_;
  const hpc::Context& context_;
  DeadEnds* dead_ends_ = nullptr;
};

}  // namespace misca::problem
