#include "problem/search/dead_ends.hpp"

#include <fmt/format.h>

#include <tuple>

#include "base/hash.hpp"

namespace misca::problem {

void Effort::stop() const {
  if (dead_ends_ != nullptr) dead_ends_->offer();
  throw hpc::Interrupted();
}

DeadEnds::DeadEnds(const Problem& problem, std::string_view purpose, Effort& effort)
    : effort_(effort) {
  const hpc::Context& context = effort.context();
  if (effort.left() <= Effort::steps_per_node * default_mis_effort || context.team.size() > 1 ||
      context.checkpoint_prefix.empty()) {
    return;
  }
  checkpoint_.emplace(
      context, fmt::format("{}-{:x}", purpose, base::mix(fingerprint(problem), effort.left())));
  std::tuple<std::vector<DeadEnd>, std::vector<DeadEnd>> saved;
  checkpoint_->restore(saved);
  const auto& [passed, ahead] = saved;
  ahead_ = ahead;
  ahead_.insert(ahead_.end(), passed.rbegin(), passed.rend());
  effort.dead_ends_ = this;
}

void DeadEnds::offer() {
  if (checkpoint_) checkpoint_->offer(std::tie(passed_, ahead_));
}

bool DeadEnds::skip(std::uint64_t key, Effort& effort) {
  if (ahead_.back().key != key) return false;
  passed_.push_back(ahead_.back());
  ahead_.pop_back();
  effort.left_ = passed_.back().effort_after;
  return true;
}

void DeadEnds::add(const DeadEnd& dead_end, std::size_t outside) {
  passed_.resize(outside);
  passed_.push_back(dead_end);
  offer();
}

}  // namespace misca::problem
