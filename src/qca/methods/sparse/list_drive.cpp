#include "qca/methods/sparse/list_drive.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

namespace misca::qca::sparse {
namespace {

/// The time of one Taylor series, times the spread of the energies. Longer series take fewer
/// products, but their large middle terms open sets that the state never reaches.
constexpr double longest_series = 2;

}  // namespace

template <class Amplitude>
ListDrive<Amplitude>::ListDrive(const Graph& graph, const Blockade& blockade,
                                std::function<void()> watch)
    : graph_(graph),
      blockade_(blockade),
      watch_(std::move(watch)),
      sets_(blockade.words()),
      centre_(blockade.words()),
      moved_(centre_),
      free_(centre_) {}

template <class Amplitude>
void ListDrive<Amplitude>::clear() {
  sets_.clear();
  psi_.clear();
  detunings_.clear();
}

template <class Amplitude>
void ListDrive<Amplitude>::add(Bits set, Amplitude amplitude) {
  sets_.insert(set);
  psi_.push_back(amplitude);
}

template <class Amplitude>
double ListDrive<Amplitude>::bytes() const {
  return sets_.bytes() + bytes_of(psi_) + bytes_of(term_) + bytes_of(next_) + bytes_of(detunings_) +
         2 * bytes_of(flips_.opened) + bytes_of(flips_.couplings) + bytes_of(hops_.couplings);
}

template <class Amplitude>
double ListDrive<Amplitude>::evolve(const Driver& driver, double time, double tolerance) {
  const double angle = time * driver.strongest_coupling();
  const double mean_detuning = shift_energies(driver);
  for (Moves* moves : {&flips_, &hops_}) {
    moves->couplings.clear();
    moves->opened.assign(size(), 0);
    moves->outflow = 0;
  }
  flips_.threshold = probability_of(tolerance / (time * driver.strongest_flip()));
  if (driver.hopping != 0) hops_.threshold = probability_of(tolerance / (time * driver.hopping));
  term_ = psi_;
  open_sets(driver, 1);

  const double spread = std::sqrt(flips_.outflow + hops_.outflow) + driver.widest_detuning();
  const double steps = std::max(1.0, std::ceil(time * spread / longest_series));
  // The second order holds the probability of a jump, however small the angle is.
  const double negligible = 0.03 * std::min(tolerance, angle * angle) / steps;
  for (double step = 0; step < steps; ++step) {
    term_ = psi_;
    for (double order = 1;; ++order) {
      open_sets(driver, order);
      if (next_term(time / steps / order) <= negligible) break;
    }
    watch_();
  }

  double cut = 0;
  for (const Moves* moves : {&flips_, &hops_}) {
    double at_rim = 0;
    for (SetId id = 0; id < size(); ++id) {
      if (moves->opened[id] == 0) at_rim += probability_of(psi_[id]);
    }
    // What reaches the rim during the stage has only the rest of it to pass on.
    cut += at_rim * std::min(1.0, moves->outflow * time * time / 2);
  }
  if constexpr (!std::is_same_v<Amplitude, double>) {
    const Amplitude phase = std::polar(1.0, time * mean_detuning);
    for (Amplitude& amplitude : psi_) amplitude *= phase;
  }
  return cut;
}

/// A common energy only turns the phase, but would lengthen the series. Returns it.
template <class Amplitude>
double ListDrive<Amplitude>::shift_energies(const Driver& driver) {
  if (driver.detunings.empty()) return 0;
  double mean = 0;
  for (SetId id = 0; id < size(); ++id) {
    double sum = 0;
    for_each_member(sets_[id], [&](Vertex v) { sum += driver.detunings[v]; });
    detunings_.push_back(sum);
    mean += probability_of(psi_[id]) * sum;
  }
  for (double& detuning : detunings_) detuning -= mean;
  return mean;
}

/// Opens the sets that would pass on more than the tolerance in this order of the series.
template <class Amplitude>
void ListDrive<Amplitude>::open_sets(const Driver& driver, double order) {
  for (SetId id = 0; id < term_.size(); ++id) {
    const double probability = probability_of(term_[id]) / (order * order);
    if (probability > flips_.threshold && flips_.opened[id] == 0) open_flips(driver, id);
    if (driver.hopping != 0 && probability > hops_.threshold && hops_.opened[id] == 0) {
      open_hops(driver, id);
    }
  }
  psi_.resize(size());
  term_.resize(size());
}

template <class Amplitude>
void ListDrive<Amplitude>::open_flips(const Driver& driver, SetId id) {
  flips_.opened[id] = 1;
  std::ranges::copy(sets_[id], centre_.begin());
  moved_ = centre_;
  blockade_.find_free(centre_, free_);
  double outflow = 0;
  const auto flip = [&](Vertex v, double sign) {
    toggle(moved_, v);
    join(flips_, id, sign * driver.weight(v), sign * driver.detuning(v));
    toggle(moved_, v);
    outflow += probability_of(driver.weight(v));
  };
  for_each_member(free_, [&](Vertex v) { flip(v, 1); });
  for_each_member(centre_, [&](Vertex v) { flip(v, -1); });
  flips_.outflow = std::max(flips_.outflow, outflow);
}

template <class Amplitude>
void ListDrive<Amplitude>::open_hops(const Driver& driver, SetId id) {
  hops_.opened[id] = 1;
  std::ranges::copy(sets_[id], centre_.begin());
  moved_ = centre_;
  double outflow = 0;
  for_each_member(centre_, [&](Vertex u) {
    toggle(moved_, u);
    for (const Vertex v : graph_.neighbours(u)) {
      if (!blockade_.is_free(v, moved_)) continue;
      toggle(moved_, v);
      join(hops_, id, driver.hopping, driver.detuning(v) - driver.detuning(u));
      toggle(moved_, v);
      outflow += probability_of(driver.hopping);
    }
    toggle(moved_, u);
  });
  hops_.outflow = std::max(hops_.outflow, outflow);
}

template <class Amplitude>
void ListDrive<Amplitude>::join(Moves& moves, SetId id, double strength, double detuning) {
  const auto [other, is_new] = sets_.insert(moved_);
  if (is_new) {
    flips_.opened.push_back(0);
    hops_.opened.push_back(0);
    if (!detunings_.empty()) detunings_.push_back(detunings_[id] + detuning);
    if (other % sets_between_watches == 0) watch_();
  }
  // An opened neighbour has made the coupling already.
  if (moves.opened[other] == 0) moves.couplings.push_back({id, other, strength});
}

/// Multiplies the term by `factor` times −iH, adds it to the state and returns its norm.
template <class Amplitude>
double ListDrive<Amplitude>::next_term(double factor) {
  next_.assign(size(), 0);
  if constexpr (!std::is_same_v<Amplitude, double>) {
    for (SetId id = 0; id < detunings_.size(); ++id) next_[id] = detunings_[id] * term_[id];
    for (const auto [from, to, strength] : hops_.couplings) {
      next_[to] -= strength * term_[from];
      next_[from] -= strength * term_[to];
    }
    for (Amplitude& amplitude : next_) amplitude = {-amplitude.imag(), amplitude.real()};
  }
  for (const auto [from, to, strength] : flips_.couplings) {
    next_[to] -= strength * term_[from];
    next_[from] += strength * term_[to];
  }
  double sum = 0;
  for (SetId id = 0; id < size(); ++id) {
    term_[id] = factor * next_[id];
    psi_[id] += term_[id];
    sum += probability_of(term_[id]);
  }
  return std::sqrt(sum);
}

template class ListDrive<double>;
template class ListDrive<std::complex<double>>;

}  // namespace misca::qca::sparse
