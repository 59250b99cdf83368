#include "qca/curve/cycle_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "linalg/index_map.hpp"
#include "linalg/vectors.hpp"
#include "qca/curve/strided_cycle.hpp"

namespace misca::qca {
namespace {

/// A residual within this many times the rounding cannot be told from it.
constexpr double rounding_margin = 4;

/// After this many times τ, nothing is left of a mode that only decays.
constexpr double settling_times = 32;

constexpr std::size_t most_precise_vectors = 400;

/// The most Krylov vectors that fit, with those of a probe and the powers of H.
std::size_t krylov_capacity(const LinearCycle& cycle, const hpc::Context& context) {
  const auto bytes = [&](double k) {
    const double part = static_cast<double>(cycle.dimension()) / context.team.size();
    return cycle.bytes() + sizeof(double) * k * (3 * part + 40 * k);
  };
  const auto dimension = static_cast<double>(cycle.dimension());
  context.require_memory(bytes(std::min(dimension, 50.0)), "the Krylov model of the cycle",
                         "Try more ranks or a smaller graph.");
  double capacity = std::min(dimension, 1500.0);
  while (bytes(capacity) > context.memory) --capacity;
  return static_cast<std::size_t>(context.team.min(capacity));
}

}  // namespace

// The space is that of the first change, not of the start. It then holds no stationary state, so H
// is regular however many of them T has, and the limit is the one that this start reaches.
CycleModel::CycleModel(LinearCycle& single, const ModelAccuracy& accuracy,
                       const hpc::Context& context, const std::string& name, std::uint64_t stride)
    : single_(&single),
      team_(context.team),
      accuracy_(accuracy),
      stride_(stride),
      capacity_(krylov_capacity(single, context)) {
  StridedCycle cycle(single, stride);
  linalg::Arnoldi arnoldi(cycle.change_operator(), cycle.change(cycle.start()), capacity_, context,
                          name);
  build(cycle, arnoldi, [&](std::vector<double> probed) {
    return linalg::Arnoldi(cycle.change_operator(), std::move(probed), capacity_, context,
                           name + "-shake");  // As release 1 named it.
  });
}

CycleModel::CycleModel(LinearCycle& cycle, const linalg::PreciseOperator& change,
                       const ModelAccuracy& accuracy, const hpc::Context& context)
    : single_(&cycle),
      team_(context.team),
      accuracy_(accuracy),
      stride_(1),
      capacity_(most_precise_vectors),
      leap_rounding_(4 * std::numeric_limits<double>::epsilon()) {
  const auto vectors = static_cast<double>(std::min(capacity_, change.dimension));
  context.require_memory(cycle.bytes() + 8 * vectors * (4.0 * change.dimension + 80 * vectors),
                         "the Krylov model in 32 digits", "Try more memory.");
  const auto whole = [&](std::span<const double> part) {
    const std::vector<double> all = linalg::IndexMap(team_, change.dimension).gather(part);
    return linalg::PreciseVector(all.begin(), all.end());
  };
  linalg::PreciseArnoldi arnoldi(change, change.apply(whole(cycle.start())), capacity_, context);
  build(cycle, arnoldi, [&](const std::vector<double>& probed) {
    return linalg::PreciseArnoldi(change, whole(probed), capacity_, context);
  });
}

template <class Krylov, class Make>
void CycleModel::build(LinearCycle& cycle, Krylov& arnoldi, const Make& undoing) {
  const std::vector<double> start = cycle.start();
  start_readings_ = cycle.observe(start);
  start_purity_ = dot(start, start);
  find_limit(cycle, arnoldi, undoing);

  constexpr std::uint64_t coarse = 8;
  for (bool grew = true; grew;) {
    take_basis(cycle, arnoldi, start);
    const Scan trial = scan(arnoldi.rounding(), cycle.trace_gain(), coarse);
    grew = false;
    if (trial.truncation <= std::max(accuracy_.goal, rounding_margin * trial.rounding)) break;
    for (std::size_t more = 2 + arnoldi.size() / 10; more > 0 && arnoldi.extend(); --more)
      grew = true;
  }
  ran_out_of_room_ = ran_out_of_room_ || arnoldi.out_of_room();
  scan_ = scan(arnoldi.rounding(), cycle.trace_gain(), samples_per_octave);
  if (scan_.oscillates) limit_readings_.clear();  // They are only the mean over time.
}

template <class Krylov>
bool CycleModel::converge_limit(Krylov& arnoldi, double gain) {
  do {
    const double residual = arnoldi.stationary().residual();
    slowest_time_ = std::max(slowest_time_, arnoldi.stationary().inverse_norm());
    if (gain * slowest_time_ * arnoldi.rounding() > accuracy_.worst) return false;
    limit_error_ = gain * slowest_time_ * (residual + arnoldi.rounding());
    if (residual <= rounding_margin * arnoldi.rounding()) break;
    // The curve gathers this residual for several τ before it settles.
    if (arnoldi.size() > 0 && 5 * limit_error_ <= accuracy_.goal) break;
  } while (arnoldi.extend());
  return limit_error_ <= accuracy_.worst && std::isfinite(slowest_time_);
}

// A mode that is slower than rounding looks stationary. A probe moves it, but leaves what is truly
// conserved, so the cycle can undo a probe only if it has resolved every mode that matters.
template <class Krylov, class Make>
void CycleModel::find_limit(LinearCycle& cycle, Krylov& arnoldi, const Make& make_undoing) {
  const double gain = cycle.trace_gain();
  const auto stationary_state = [&] {
    std::vector<double> state = cycle.start();
    linalg::add_multiple(1, arnoldi.combine(arnoldi.stationary().solution()), state);
    return state;
  };
  const auto undo_probe = [&] {
    std::vector<double> probed = cycle.probe(stationary_state());
    if (!team_.any(!probed.empty())) return true;
    Krylov undoing = make_undoing(std::move(probed));
    while (undoing.stationary().residual() > accuracy_.worst / 10) {
      if (!undoing.extend()) {
        ran_out_of_room_ = undoing.out_of_room();
        return false;
      }
      slowest_time_ = std::max(slowest_time_, undoing.stationary().inverse_norm());
      if (gain * slowest_time_ * undoing.rounding() > accuracy_.worst) return false;
    }
    return converge_limit(arnoldi, gain);
  };
  if (converge_limit(arnoldi, gain) &&
      (!accuracy_.probe || cycle.rounding() == 0 || undo_probe())) {
    const std::vector<double> limit = stationary_state();
    limit_purity_ = dot(limit, limit);
    limit_readings_ = cycle.observe(limit);
    limit_readings_.resize(reading_count());
  } else {
    slowest_time_ = std::numeric_limits<double>::infinity();
  }
}

template <class Krylov>
void CycleModel::take_basis(LinearCycle& cycle, const Krylov& arnoldi,
                            std::span<const double> start) {
  while (basis_readings_.size() < arnoldi.size()) {
    std::vector<double> vector = arnoldi.vector(basis_readings_.size());
    basis_readings_.push_back(cycle.observe(vector));
    start_overlaps_.push_back(dot(start, vector));
    if (stride_ > 1) vectors_.push_back(std::move(vector));
  }
  stepper_ = linalg::KrylovStepper(arnoldi);
}

CycleModel::Scan CycleModel::scan(double rounding, double gain, std::uint64_t per_octave) {
  constexpr std::uint64_t last_cycle = std::uint64_t{1} << 62;
  Scan result{.rounding = stride_ > 1 ? gain * rounding : 0};
  std::vector<double> y(basis_readings_.size());
  std::uint64_t last_off_limit = 0;
  for (std::uint64_t cycle = 0; cycle < last_cycle;) {
    const Estimate sample{reading(0, cycle, y), result.truncation + result.rounding};
    if (!(sample.error <= accuracy_.worst)) break;
    result.cycles.push_back(cycle);
    result.samples.push_back(sample);

    const auto times = static_cast<double>(cycle) / static_cast<double>(stride_) / slowest_time_;
    if (!limit_readings_.empty()) {
      const double allowed = sample.error + limit_error_ + 1e-14;
      if (std::abs(sample.p_mis - limit_readings_[0]) > allowed) last_off_limit = cycle;
      result.oscillates = times >= settling_times && cycle < 2 * last_off_limit;
      result.settled = times >= settling_times && cycle >= 2 * last_off_limit;
      if (result.settled) break;
    }

    const std::uint64_t next = next_on_grid(cycle, per_octave);
    const std::uint64_t step = next / stride_ - cycle / stride_;
    const double before = stepper_.defect(y);
    stepper_.advance(y, step);
    cycle = next;
    // A curve that outlasts τ by far has a slow oscillating mode, which forgets no error.
    const double remembered = times > 1 && times < 2 * settling_times ? 1 / times : 1;
    const double weight = gain * remembered * static_cast<double>(step);
    result.truncation += weight * std::max(stepper_.defect(y), before);
    result.rounding += weight * rounding + gain * leap_rounding_;
  }
  return result;
}

std::vector<double> CycleModel::coordinates_after(std::uint64_t cycles) {
  std::vector<double> y(basis_readings_.size());
  stepper_.advance(y, cycles / stride_);
  return y;
}

double CycleModel::reading(std::size_t which, std::uint64_t cycle,
                           const std::vector<double>& y) const {
  which += cycle % stride_ * reading_count();
  double change = 0;
  for (std::size_t j = 0; j < y.size(); ++j) change += basis_readings_[j][which] * y[j];
  return start_readings_[which] + change;
}

std::optional<CycleModel::Estimate> CycleModel::estimate(std::optional<std::uint64_t> cycles) {
  if (!cycles || *cycles > scan_.cycles.back()) {
    if (limit_readings_.empty() || (cycles && !settled())) return std::nullopt;
    return Estimate{limit_readings_[0], limit_error_ + (cycles ? scan_.samples.back().error : 0)};
  }
  const std::vector<double> y = coordinates_after(*cycles);
  const auto next_sample = std::ranges::lower_bound(scan_.cycles, *cycles) - scan_.cycles.begin();
  return Estimate{reading(0, *cycles, y), scan_.samples[next_sample].error};
}

std::vector<double> CycleModel::p_mis_from(std::uint64_t first, std::uint64_t count) {
  std::vector<double> p_mis(count, settled() ? limit_readings_[0] : 0);
  std::vector<double> y(basis_readings_.size());
  if (first <= scan_.cycles.back()) stepper_.advance(y, first / stride_);
  for (std::uint64_t cycle = first; cycle < std::min(first + count, scan_.cycles.back() + 1);
       ++cycle) {
    p_mis[cycle - first] = reading(0, cycle, y);
    if ((cycle + 1) % stride_ == 0) stepper_.advance(y, 1);
  }
  return p_mis;
}

double CycleModel::operations_per_cycle() const {
  constexpr double overhead = 500;
  const auto size = static_cast<double>(basis_readings_.size());
  return overhead + size * (size / static_cast<double>(stride_) + 8);
}

std::vector<double> CycleModel::readings(std::optional<std::uint64_t> cycles) {
  if (!cycles || *cycles > scan_.cycles.back()) {
    return cycles && !settled() ? std::vector<double>() : limit_readings_;
  }
  const std::vector<double> y = coordinates_after(*cycles);
  std::vector<double> all(reading_count());
  for (std::size_t which = 0; which < all.size(); ++which) all[which] = reading(which, *cycles, y);
  return all;
}

double CycleModel::dot(std::span<const double> x, std::span<const double> y) const {
  return team_.sum(std::inner_product(x.begin(), x.end(), y.begin(), 0.0));
}

std::optional<double> CycleModel::purity(std::optional<std::uint64_t> cycles) {
  if (!cycles || *cycles > scan_.cycles.back()) {
    if (limit_readings_.empty() || (cycles && !settled())) return std::nullopt;
    return limit_purity_;
  }
  const std::vector<double> y = coordinates_after(*cycles);
  if (*cycles % stride_ == 0) {  // ‖x₀ + Vy‖², where V is orthonormal.
    double sum = start_purity_;
    for (std::size_t j = 0; j < y.size(); ++j) sum += y[j] * (2 * start_overlaps_[j] + y[j]);
    return sum;
  }
  std::vector<double> state = single_->start();
  for (std::size_t j = 0; j < y.size(); ++j) linalg::add_multiple(y[j], vectors_[j], state);
  for (std::uint64_t left = *cycles % stride_; left > 0; --left)
    linalg::add_multiple(1, single_->change(state), state);
  return dot(state, state);
}

}  // namespace misca::qca
