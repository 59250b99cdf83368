#include "qca/methods/trajectories/wave_function.hpp"

#include <algorithm>
#include <cmath>

#include "qca/operators/amplitude.hpp"
#include "qca/relax/classical_run.hpp"

namespace misca::qca {
namespace {

/// The last term of a Taylor series is smaller than this. The generator never enlarges a norm, so
/// that term bounds the remainder.
constexpr double taylor_tolerance = 1e-10;

/// The largest angle times the norm of the generator for one series. Its terms grow to e⁴ at most.
constexpr double longest_taylor_step = 4;

}  // namespace

JumpDrive::JumpDrive(const Basis& basis, const Protocol& protocol, double theta)
    : Drive(basis, pulse_of(basis.problem(), protocol.driver, theta).driver) {
  const auto row_sum = [](const linalg::SparseMatrix& matrix, SetIndex set) {
    double sum = 0;
    matrix.each_in_row(set, [&](SetIndex /*column*/, double value) { sum += std::abs(value); });
    return sum;
  };
  for (SetIndex set = 0; set < basis.size(); ++set)
    norm_bound = std::max(norm_bound, row_sum(real, set) + row_sum(imaginary, set));
  norm_bound += (protocol.noise.decay + protocol.noise.dephasing) * basis.mis_size() / 2;
}

JumpModel::JumpModel(const Problem& problem, const SetCounts& counts, Protocol own_protocol)
    : protocol(std::move(own_protocol)),
      basis(problem, counts),
      drive(basis, protocol, protocol.theta) {}

template <class Amplitude>
WaveFunction<Amplitude>::WaveFunction(const JumpModel& model, const hpc::Context& context)
    : model_(model),
      basis_(model.basis),
      context_(context),
      psi_(basis_.size()),
      term_(psi_),
      scratch_(psi_) {}

template <class Amplitude>
void WaveFunction<Amplitude>::start(hpc::RandomStream& random) {
  const Protocol& protocol = model_.protocol;
  relax::ClassicalRun run(basis_.graph(), protocol.noise.decay);
  run.restart(occupied_vertices(protocol.initial, basis_.graph().size()));
  while (run.jump(protocol.t, random)) {
    if (context_.stop_requested()) throw hpc::Interrupted();
  }
  std::vector<Vertex> active(run.active().begin(), run.active().end());
  std::sort(active.begin(), active.end());
  collapse_to(basis_.find(active).value());
}

// Candidates for a jump come at the highest rate that any state has, α times the noise's. One is
// taken with probability ⟨|s|⟩/α, so no root of the norm has to be found.
template <class Amplitude>
void WaveFunction<Amplitude>::drive(double theta, hpc::RandomStream& random) {
  if (basis_.problem().weighted() && model_.protocol.shrinking != 0)
    own_drive_.emplace(basis_, model_.protocol, theta);
  const double rate = model_.noise_rate() * basis_.mis_size();
  double left = theta;
  while (rate > 0) {
    const double wait = random.exponential() / rate;
    if (wait >= left) break;
    rotate(wait);
    left -= wait;
    const std::vector<Vertex> members = basis_.members(draw_set(random));
    const std::uint64_t place = random.below(basis_.mis_size());
    if (place < members.size()) jump_by_noise(members[place], random);
  }
  rotate(left);
}

// Every L†L is diagonal here. The time and the kind of the next jump therefore have the
// distribution that they would have from a set drawn with probability |ψ|².
template <class Amplitude>
void WaveFunction<Amplitude>::relax(hpc::RandomStream& random) {
  double left = model_.protocol.t;
  while (true) {
    if (context_.stop_requested()) throw hpc::Interrupted();
    const SetIndex set = draw_set(random);
    const std::span<const Step> steps = basis_.steps(set);
    const double noise = model_.noise_rate() * basis_.size_of(set);
    const double rate = noise + static_cast<double>(steps.size());
    const double wait = rate > 0 ? random.exponential() / rate : left;
    if (wait >= left) return damp(left);
    damp(wait);
    left -= wait;
    if (steps.empty() || random.uniform() * rate < noise) {
      const std::vector<Vertex> members = basis_.members(set);
      jump_by_noise(members[random.below(members.size())], random);
    } else {
      jump(Jump::pump, steps[random.below(steps.size())].vertex);
    }
  }
}

template <class Amplitude>
double WaveFunction<Amplitude>::p_mis() const {
  double sum = 0;
  for (const SetIndex set : basis_.best_sets()) sum += probability_of(psi_[set]);
  return std::min(sum, 1.0);
}

template <class Amplitude>
Means WaveFunction<Amplitude>::means() const {
  Means sums{};
  for (SetIndex set = 0; set < basis_.size(); ++set) {
    const double probability = probability_of(psi_[set]);
    if (probability > 0) sums.add(values_of(basis_.occupation(set)), probability);
  }
  return sums;
}

template <class Amplitude>
void WaveFunction<Amplitude>::collapse_to(SetIndex set) {
  std::fill(psi_.begin(), psi_.end(), 0);
  psi_[set] = 1;
}

template <class Amplitude>
SetIndex WaveFunction<Amplitude>::draw_set(hpc::RandomStream& random) const {
  double left = random.uniform();
  SetIndex drawn = 0;
  for (SetIndex set = 0; set < basis_.size() && left >= 0; ++set) {
    if (probability_of(psi_[set]) > 0) drawn = set;
    left -= probability_of(psi_[set]);
  }
  return drawn;
}

template <class Amplitude>
void WaveFunction<Amplitude>::normalise() {
  double sum = 0;
  for (const Amplitude amplitude : psi_) sum += probability_of(amplitude);
  const double scale = 1 / std::sqrt(sum);
  for (Amplitude& amplitude : psi_) amplitude *= scale;
}

template <class Amplitude>
void WaveFunction<Amplitude>::jump(Jump kind, Vertex vertex) {
  std::fill(scratch_.begin(), scratch_.end(), 0);
  for (SetIndex off = 0; off < basis_.size(); ++off) {
    if (kind == Jump::pump && probability_of(psi_[off]) == 0) continue;
    if (const std::optional<SetIndex> on = basis_.with(off, vertex)) {
      scratch_[kind == Jump::decay ? off : *on] = psi_[kind == Jump::pump ? off : *on];
    }
  }
  psi_.swap(scratch_);
  normalise();
}

template <class Amplitude>
void WaveFunction<Amplitude>::jump_by_noise(Vertex vertex, hpc::RandomStream& random) {
  const bool decays = random.uniform() * model_.noise_rate() < model_.protocol.noise.decay;
  jump(decays ? Jump::decay : Jump::dephasing, vertex);
}

template <class Amplitude>
void WaveFunction<Amplitude>::damp(double time) {
  const double one_free = std::exp(-time / 2);
  const double one_active = model_.noise_rate() > 0 ? std::exp(-model_.noise_rate() * time / 2) : 1;
  std::vector<double> by_free(basis_.graph().size() + 1, 1);
  for (std::size_t free = 1; free < by_free.size(); ++free)
    by_free[free] = by_free[free - 1] * one_free;
  double by_size = 1;
  for (SetIndex set = 0, size = 0; set < basis_.size(); ++set) {
    if (size < basis_.mis_size() && set == basis_.first_of_size(size + 1)) {
      ++size;
      by_size *= one_active;
    }
    psi_[set] *= by_size * by_free[basis_.free_count(set)];
  }
  normalise();
}

template <class Amplitude>
void WaveFunction<Amplitude>::rotate(double angle) {
  const auto steps =
      static_cast<std::uint64_t>(std::ceil(angle * generator().norm_bound / longest_taylor_step));
  for (std::uint64_t step = 0; step < steps; ++step) {
    term_ = psi_;
    for (double order = 1; next_taylor_term(angle / steps / order) > taylor_tolerance; ++order) {
      if (context_.stop_requested()) throw hpc::Interrupted();
    }
    normalise();
  }
}

/// Multiplies the term by `factor` times the generator, adds it to the state and returns its norm.
template <class Amplitude>
double WaveFunction<Amplitude>::next_taylor_term(double factor) {
  // A relaxed state lies near a few maximal sets, and most amplitudes are so small that all of them
  // together are under the tolerance.
  const double negligible = taylor_tolerance * taylor_tolerance / basis_.size();
  const Drive& matrices = generator();
  const double damping = model_.noise_rate() / 2;
  std::fill(scratch_.begin(), scratch_.end(), 0);
  for (SetIndex set = 0; set < basis_.size(); ++set) {
    if (probability_of(term_[set]) < negligible) continue;
    const Amplitude scaled = factor * term_[set];
    // A column of the real part is minus the row.
    matrices.real.each_in_row(set, [&](SetIndex to, double x) { scratch_[to] -= x * scaled; });
    if constexpr (!std::is_same_v<Amplitude, double>) {
      const Amplitude turned(-scaled.imag(), scaled.real());
      matrices.imaginary.each_in_row(set,
                                     [&](SetIndex to, double y) { scratch_[to] += y * turned; });
    }
    if (damping > 0) scratch_[set] -= damping * basis_.size_of(set) * scaled;
  }
  term_.swap(scratch_);
  double sum = 0;
  for (SetIndex set = 0; set < basis_.size(); ++set) {
    psi_[set] += term_[set];
    sum += probability_of(term_[set]);
  }
  return std::sqrt(sum);
}

template class WaveFunction<double>;
template class WaveFunction<std::complex<double>>;

}  // namespace misca::qca
