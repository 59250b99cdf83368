#include "qca/methods/sparse/cut_drive.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "qca/methods/sparse/resolution.hpp"

namespace misca::qca::sparse {
namespace {

/// Each depth of a column has a quarter of the tolerance of the one before.
constexpr int bits_per_depth = 2;

}  // namespace

template <class Amplitude>
CutDrive<Amplitude>::CutDrive(const Graph& graph, const Blockade& blockade, Atlas& atlas,
                              bool repeats, std::function<void()> watch)
    : atlas_(atlas), repeats_(repeats), watch_(std::move(watch)), drive_(graph, blockade, watch_) {}

template <class Amplitude>
double CutDrive<Amplitude>::prepare(const List<Amplitude>& state, const Pulse& pulse,
                                    double tolerance) {
  summands_.clear();
  if (!repeats_ || hops_strongly(pulse)) {
    whole_ = evolve(state, pulse, tolerance);
    summands_.push_back({1, whole_.maximal, whole_.others});
    return whole_.cut;
  }
  // The shortest column has the first order, by which the amplitude of its set decays.
  const double angle = std::min(1.0, pulse.time * pulse.driver.strongest_coupling());
  const double coarsest = 0.75 * angle * angle;
  const double to_depth = probability_of(coarsest / tolerance);
  const double negligible = probability_of(tolerance / 2);
  double cut = 0;
  for (const auto& [amplitude, set] : state) {
    const double probability = probability_of(amplitude);
    if (probability < negligible) {
      cut += probability;
      continue;
    }
    const double excess = probability * to_depth;
    const int depth = excess < 1 ? 0 : 1 + std::ilogb(excess) / (2 * bits_per_depth);
    const Driven<Amplitude>& driven = column(set, depth, pulse, coarsest);
    summands_.push_back({amplitude, driven.maximal, driven.others});
    cut += probability * driven.cut;
  }
  return cut;
}

template <class Amplitude>
const Driven<Amplitude>& CutDrive<Amplitude>::column(SetId set, std::size_t depth,
                                                     const Pulse& pulse, double coarsest) {
  if (set >= columns_.size()) columns_.resize(atlas_.maximal().size());
  std::vector<Driven<Amplitude>>& by_depth = columns_[set];
  if (depth >= by_depth.size()) {
    column_bytes_ -= bytes_of(by_depth);
    by_depth.resize(depth + 1);
    column_bytes_ += bytes_of(by_depth);
  }
  if (by_depth[depth].maximal.empty()) {
    const Term<Amplitude> alone{1, set};
    const double tolerance = std::ldexp(coarsest, -bits_per_depth * static_cast<int>(depth));
    by_depth[depth] = evolve({&alone, 1}, pulse, tolerance);
    column_bytes_ += by_depth[depth].bytes();
  }
  return by_depth[depth];
}

template <class Amplitude>
Driven<Amplitude> CutDrive<Amplitude>::evolve(std::span<const Term<Amplitude>> state,
                                              const Pulse& pulse, double tolerance) {
  Driven<Amplitude> driven;
  drive_.clear();
  for (const auto& [amplitude, set] : state) {
    if (probability_of(amplitude) < probability_of(tolerance / 2)) {
      driven.cut += probability_of(amplitude);
    } else {
      drive_.add(atlas_.maximal()[set], amplitude);
    }
  }
  driven.cut += drive_.evolve(pulse.driver, pulse.time, tolerance);
  driven.others.reserve(drive_.size());
  for (SetId i = 0; i < drive_.size(); ++i) {
    if (i % sets_between_watches == 0) watch_();
    const auto [maximal, id] = atlas_.enter(drive_.set(i));
    (maximal ? driven.maximal : driven.others).push_back({drive_.amplitude(i), id});
  }
  return driven;
}

template <class Amplitude>
void CutDrive<Amplitude>::sum_maximal(List<Amplitude>& sum) {
  add_up(&Summand::maximal, atlas_.maximal().size(), sum);
}

template <class Amplitude>
void CutDrive<Amplitude>::sum_others(List<Amplitude>& sum) {
  add_up(&Summand::others, atlas_.others().size(), sum);
}

// The sets come out in the order in which they were first touched, whatever their numbers. One
// whose sum passes through 0 is noted twice, and skipped the second time.
template <class Amplitude>
void CutDrive<Amplitude>::add_up(std::span<const Term<Amplitude>> Summand::*part, SetId sets,
                                 List<Amplitude>& sum) {
  if (sums_.size() < sets) sums_.resize(sets);
  std::size_t count = 0;
  for (const Summand& summand : summands_) {
    const std::span<const Term<Amplitude>> terms = summand.*part;
    if (touched_.size() < count + terms.size()) touched_.resize(count + terms.size());
    const Amplitude factor = summand.factor;
    for (const auto [amplitude, set] : terms) {
      touched_[count] = set;
      count += sums_[set] == 0.0 ? 1 : 0;
      sums_[set] += factor * amplitude;
    }
  }
  sum.clear();
  for (const SetId set : std::span(touched_).first(count)) {
    const Amplitude amplitude = std::exchange(sums_[set], 0);
    if (amplitude != 0.0) sum.push_back({amplitude, set});
  }
}

template <class Amplitude>
double CutDrive<Amplitude>::bytes() const {
  return drive_.bytes() + bytes_of(columns_) + column_bytes_ + whole_.bytes() +
         bytes_of(summands_) + bytes_of(sums_) + bytes_of(touched_);
}

template <class Amplitude>
void CutDrive<Amplitude>::forget() {
  columns_ = decltype(columns_)();
  column_bytes_ = 0;
  sums_ = std::vector<Amplitude>();
}

template class CutDrive<double>;
template class CutDrive<std::complex<double>>;

}  // namespace misca::qca::sparse
