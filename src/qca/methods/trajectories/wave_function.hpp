#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/random.hpp"
#include "qca/operators/basis.hpp"
#include "qca/operators/drive.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The generator of the unitary stage at one angle.
struct JumpDrive : Drive {
  JumpDrive(const Basis& basis, const Protocol& protocol, double theta);

  double norm_bound = 0;  ///< With the damping by noise.
};

/// What all trajectories of one connected component share.
struct JumpModel {
  JumpModel(const Problem& problem, const SetCounts& counts, Protocol own_protocol);

  /// Of the jumps by noise, for each active vertex.
  double noise_rate() const { return protocol.noise.decay + protocol.noise.dephasing; }

  Protocol protocol;
  Basis basis;
  JumpDrive drive;  ///< Of the first cycle. Only with weights does it depend on the angle.
};

/// One trajectory: a normalised state in the gauge of Drive. Amplitude is double if the driver is
/// real, and otherwise std::complex<double>. Stages throw hpc::Interrupted if asked to stop.
template <class Amplitude>
class WaveFunction {
 public:
  static constexpr int vectors = 3;  ///< Of length D.

  WaveFunction(const JumpModel& model, const hpc::Context& context);

  /// The first dissipative stage, from the protocol's start.
  void start(hpc::RandomStream& random);

  void drive(double theta, hpc::RandomStream& random);
  void relax(hpc::RandomStream& random);
  void measure(hpc::RandomStream& random) { collapse_to(draw_set(random)); }
  /// What a measurement might give. It leaves the state alone.
  SetIndex draw_set(hpc::RandomStream& random) const;

  double p_mis() const;
  Means means() const;

 private:
  enum class Jump : std::uint8_t { pump, decay, dephasing };

  const JumpDrive& generator() const { return own_drive_ ? *own_drive_ : model_.drive; }
  void collapse_to(SetIndex set);
  void normalise();

  void jump(Jump kind, Vertex vertex);
  void jump_by_noise(Vertex vertex, hpc::RandomStream& random);

  /// The evolution between jumps in the dissipative stage, and in the unitary one.
  void damp(double time);
  void rotate(double angle);
  double next_taylor_term(double factor);

  const JumpModel& model_;
  const Basis& basis_;
  const hpc::Context& context_;
  std::optional<JumpDrive> own_drive_;
  std::vector<Amplitude> psi_;
  std::vector<Amplitude> term_;
  std::vector<Amplitude> scratch_;
};

extern template class WaveFunction<double>;
extern template class WaveFunction<std::complex<double>>;

}  // namespace misca::qca
