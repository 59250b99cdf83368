#pragma once

#include <optional>
#include <vector>

#include "qca/operators/basis.hpp"
#include "rydberg/dense.hpp"
#include "rydberg/forecast/budget.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

/// The atoms as two-level systems on the independent sets, with e eliminated. Tails detune the
/// drive and the jumps and turn the coherences. Whatever puts two neighbours in g is a loss, since
/// only a repair undoes it. With no effect it is the ideal protocol.
class EffectiveModel {
 public:
  static constexpr std::size_t max_sets = 320;

  /// Nothing if the graph has more than max_sets independent sets.
  static std::optional<EffectiveModel> of(const Register& atoms);

  std::size_t sets() const { return basis_.size(); }

  /// One run, which goes as far as it is asked.
  class Run {
   public:
    /// Only the first `effects` of the budget's order act.
    Run(const EffectiveModel& model, const Settings& settings, const Schedule& schedule,
        int effects, const hpc::Context& context);

    double p_mis(std::uint64_t cycles);
    const std::vector<double>& curve() const { return curve_; }  ///< P_MIS by cycle so far.

   private:
    bool has(Effect effect) const { return static_cast<int>(effect) < effects_; }
    double offset(qca::SetIndex set, Vertex atom, double shift = 0) const;
    double energy(qca::SetIndex set, double shift = 0) const;
    std::vector<double> competing_rates(qca::SetIndex set, int tone) const;  ///< By free atom.
    void prepare_drive();
    void add_relaxation(int tone);
    void prepare_detection();
    void relax();  ///< It ends a cycle, and so extends the curve.
    void repair();

    const EffectiveModel& model_;
    Settings settings_;
    const Schedule& schedule_;
    int effects_;
    const hpc::Context& context_;
    std::vector<double> curve_;
    Matrix drive_;
    Matrix drive_adjoint_;
    std::vector<Matrix> relaxations_;   ///< By sector.
    std::vector<double> read_as_best_;  ///< The chance, by set.
    Matrix rho_;
  };

 private:
  explicit EffectiveModel(const Register& atoms);

  /// If a blocked atom has one member beside it: that member, and the set with the two exchanged.
  std::optional<qca::Step> exchange(qca::SetIndex set, Vertex intruder) const;

  /// The elements (a, b) of ρ with the same a∖b and b∖a, which the jumps mix. Of two sectors that
  /// are mirror images one is kept.
  struct Sector {
    struct Feed {
      std::size_t from, to;
      Vertex atom;
    };
    std::vector<std::pair<qca::SetIndex, qca::SetIndex>> elements;
    std::vector<Feed> feeds;
  };

  const Register& atoms_;
  qca::Basis basis_;
  std::vector<Sector> sectors_;

  // By set.
  std::vector<std::vector<Vertex>> members_;
  std::vector<std::vector<Vertex>> blocked_;
  std::vector<std::vector<double>> offsets_;  ///< Of each atom, in the V of the longest edge.
};

}  // namespace misca::rydberg
