#pragma once

#include <vector>

#include "linalg/tensor/tdvp.hpp"
#include "qca/methods/mps/reader.hpp"

// The general method: each stage by TDVP.
namespace misca::qca::mps {

/// The sectors that a bond may have for one configuration. An element of ρ has their square.
inline constexpr tensor::Index sectors_of_populations = 64;
inline constexpr tensor::Index sectors_of_elements = 12;

/// A generator, and the steps in which a state is taken through its time.
class Stage {
 public:
  /// 𝓛₁ with the noise. Its steps grow as the state settles. `first` starts from a product state.
  /// Without noise it ends once nothing that the truncation would keep is left to move.
  static Stage dissipative(const Sites& sites, const Reader& reader, Holds holds,
                           const Protocol& protocol, const Resolution& resolution, bool first);
  static Stage unitary(const Sites& sites, const Reader& reader, const Pulse& pulse,
                       const Noise& noise, const Resolution& resolution);

  /// When each step ends.
  const std::vector<double>& times() const { return times_; }
  /// Makes a step end at this time, if the stage lasts so long.
  void stop_at(double time);
  /// Returns the bond that it took.
  int take_step(Train& state, std::size_t step) const;
  /// By a time that is no step of the stage.
  void advance(Train& state, double time) const { tdvp_.step(state, time, truncation_); }

 private:
  Stage(const Sites& sites, const Reader& reader, const Terms& terms,
        tensor::Truncation truncation);

  tensor::Tdvp tdvp_;
  tensor::Truncation truncation_;
  bool has_long_terms_;  ///< Whether a term joins sites that are not next to each other.
  std::vector<double> times_;
};

/// A weak drive changes little in a cycle, and truncation must not undo that.
Resolution for_drive(Resolution resolution, const Pulse& pulse);

/// When a pass of cycles ends.
struct Horizon {
  std::uint64_t last = 0;
  std::optional<double> target;  ///< If the first cycle above it is the answer.

  /// Notes the answer if the last reading passes it: the last state, or for a cycle between the
  /// readings, what `state_at` gives.
  void check(Pass& pass, const std::function<Train(double)>& state_at) const;
  /// It goes a little past a target, so that a finer pass can be compared with it.
  bool ends(const Pass& pass) const;
};

/// The first cycle with P_MIS above the target, on the curve through the readings.
std::optional<double> first_above(const Pass& pass, double target);

/// Continues the keeper's pass with every stage of every cycle.
void follow_stages(const Problem& problem, const Protocol& protocol, const Sites& sites,
                   const Reader& reader, const Horizon& horizon, const Resolution& resolution,
                   Keeper& keeper);

}  // namespace misca::qca::mps
