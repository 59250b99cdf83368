#pragma once

#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/cost.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// What a run may ask for that not every method can do.
enum class Feature : std::uint8_t {
  finite_time,        ///< And with it, noise.
  full_space,         ///< Asked for, or needed by a start that is not independent.
  lasting_conflicts,  ///< Such a start at a finite time, when it outlasts the first stage.
  other_driver,       ///< Any Hamiltonian but PXP.
  shrinking,
  measure,
  saved_state,
  best_angle,
  max_cycles,
  cutoff,
  bond,
  open_end,  ///< No number of cycles is given, so the target must be found.
};

/// One way to run the automaton.
struct Method {
  std::string_view name;
  std::string_view summary;  ///< Follows the name in a sentence.
  bool classical = false;    ///< Whether it runs the twin, and only that.
  bool samples = false;
  bool finds_traps = false;    ///< Whether it gives Outcome::measured_limit.
  bool needs_optimum = false;  ///< In Question::optimum.
  double default_cutoff = 0;   ///< If it has that feature.
  /// `auto` takes the first method that has the features, and is estimated to need no more than
  /// this.
  double automatic_seconds = 0;
  std::vector<Feature> features;

  /// Throws InputError past a limit of its own.
  hpc::Cost (*cost)(const Problem&, const Protocol&, const Question&);
  /// Collective. Throws TooLarge before it allocates too much, and Unconverged.
  Outcome (*run)(const Problem&, const Protocol&, const Question&, const hpc::Context&);

  bool has(Feature feature) const;
  /// The first that the run needs and the method lacks.
  std::optional<Feature> lacks(const Graph& graph, const Protocol& protocol,
                               const Question& question) const;
};

inline constexpr double any_time = std::numeric_limits<double>::infinity();

std::span<const Method> methods();

/// The choice of `auto`, or null if no method that it may take has the features.
const Method* automatic_method(const Problem& problem, const Protocol& protocol,
                               const Question& question);

}  // namespace misca::qca
