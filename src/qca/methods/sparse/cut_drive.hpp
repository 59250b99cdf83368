#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "qca/methods/sparse/atlas.hpp"
#include "qca/methods/sparse/list_drive.hpp"

namespace misca::qca::sparse {

template <class Amplitude>
struct Term {
  Amplitude amplitude;
  SetId set;  ///< Its number in the Atlas.
};

template <class Amplitude>
using List = std::vector<Term<Amplitude>>;

using qca::probability_of;

template <class Amplitude>
double probability_of(const List<Amplitude>& list) {
  double sum = 0;
  for (const Term<Amplitude>& term : list) sum += probability_of(term.amplitude);
  return sum;
}

/// A state after the drive.
template <class Amplitude>
struct Driven {
  List<Amplitude> maximal;
  List<Amplitude> others;
  double cut = 0;  ///< An upper estimate of the probability of the sets that are not listed.

  double bytes() const { return bytes_of(maximal) + bytes_of(others); }
};

/// The drive of a list of maximal sets, without the terms under a tolerance.
///
/// A weak drive that repeats is applied as a sum of columns e^{−iθH}|m⟩, each as long as the
/// amplitude of m requires. A column depends on m and its depth alone, so it can be kept or
/// forgotten with no effect on any result. Other drives evolve the list as a whole.
template <class Amplitude>
class CutDrive {
 public:
  /// `repeats` promises that all pulses are equal. `watch` is that of ListDrive.
  CutDrive(const Graph& graph, const Blockade& blockade, Atlas& atlas, bool repeats,
           std::function<void()> watch);

  /// Prepares the drive of a state, and returns its Driven::cut.
  double prepare(const List<Amplitude>& state, const Pulse& pulse, double tolerance);

  /// The two parts of the prepared state. Most cycles need only the first, which is far shorter.
  void sum_maximal(List<Amplitude>& sum);
  void sum_others(List<Amplitude>& sum);

  /// Drives the list as a whole.
  Driven<Amplitude> evolve(std::span<const Term<Amplitude>> state, const Pulse& pulse,
                           double tolerance);

  double bytes() const;

  /// Frees the columns, as it must when the atlas forgets.
  void forget();

 private:
  struct Summand {
    Amplitude factor;
    std::span<const Term<Amplitude>> maximal;
    std::span<const Term<Amplitude>> others;
  };

  const Driven<Amplitude>& column(SetId set, std::size_t depth, const Pulse& pulse,
                                  double coarsest);
  void add_up(std::span<const Term<Amplitude>> Summand::*part, SetId sets, List<Amplitude>& sum);

  Atlas& atlas_;
  bool repeats_;
  std::function<void()> watch_;
  ListDrive<Amplitude> drive_;

  std::vector<std::vector<Driven<Amplitude>>> columns_;  ///< By set and depth. Empty if unknown.
  double column_bytes_ = 0;
  Driven<Amplitude> whole_;
  std::vector<Summand> summands_;
  std::vector<Amplitude> sums_;  ///< By set. All 0 between calls.
  std::vector<SetId> touched_;
};

}  // namespace misca::qca::sparse
