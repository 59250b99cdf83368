#include "qca/rivals/angle_search.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <numbers>
#include <stdexcept>
#include <string>

#include "hpc/random.hpp"

namespace misca::qca::rivals {
namespace {

/// A lone vertex is back in its state after θ = π. Without a bound, a line search can land on a
/// chance revival after a very long pulse.
constexpr double widest_theta = std::numbers::pi;
constexpr double widest_gamma = 4 * std::numbers::pi;

/// The best point that L-BFGS visits from this start.
Evaluation climb(const Objective& objective, std::vector<double> angles) {
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver(
      nlopt_create(NLOPT_LD_LBFGS, angles.size()), nlopt_destroy);
  Evaluation best{.value = -HUGE_VAL};
  std::exception_ptr failure;  // It must not unwind through C.
  auto guarded = [&](std::span<const double> at, double* gradient) {
    try {
      if (failure) return HUGE_VAL;
      const Evaluation here = objective(at);
      for (std::size_t i = 0; gradient != nullptr && i < at.size(); ++i)
        gradient[i] = -here.gradient[i];
      if (here.value > best.value) best = here;
      return -here.value;
    } catch (...) {
      failure = std::current_exception();
      nlopt_force_stop(solver.get());
      return HUGE_VAL;
    }
  };
  const auto loss = [](unsigned size, const double* at, double* gradient, void* data) {
    return (*static_cast<decltype(guarded)*>(data))({at, size}, gradient);
  };
  nlopt_set_min_objective(solver.get(), loss, &guarded);
  for (int i = 0; i < std::ssize(angles); ++i) {
    const double widest = i % 2 == 0 ? widest_theta : widest_gamma;
    nlopt_set_lower_bound(solver.get(), i, -widest);
    nlopt_set_upper_bound(solver.get(), i, widest);
    angles[i] = std::clamp(angles[i], -widest, widest);
  }
  nlopt_set_ftol_rel(solver.get(), 1e-8);
  nlopt_set_vector_storage(solver.get(), 30);
  nlopt_set_maxeval(solver.get(), 100 + 30 * static_cast<int>(angles.size()));
  double value = 0;
  const nlopt_result ending = nlopt_optimize(solver.get(), angles.data(), &value);
  if (failure) std::rethrow_exception(failure);
  if (best.angles.empty())
    throw std::runtime_error("NLopt could not run L-BFGS: code " + std::to_string(ending));
  // The parity of the sets turns H into −H, so the common sign of all θ does not matter.
  const double sign = best.angles[0] < 0 ? -1 : 1;
  for (std::size_t i = 0; i < best.angles.size(); i += 2) {
    best.angles[i] *= sign;
    best.gradient[i] *= sign;
  }
  return best;
}

/// The θ and the γ each as a curve over the circuit, sampled at one more point (Zhou et al. 2020).
std::vector<double> interpolated(std::span<const double> angles) {
  std::vector<double> deeper(angles.size() + 2);
  for (const std::size_t kind : {0, 1}) {
    const std::size_t count = (angles.size() + 1 - kind) / 2;
    for (std::size_t i = 0; i < count; ++i) {
      deeper[2 * i + kind] += angles[2 * i + kind] * (count - i) / count;
      deeper[2 * i + kind + 2] += angles[2 * i + kind] * (i + 1) / count;
    }
  }
  return deeper;
}

/// An adiabatic sweep cut into pulses, of which there are three at least.
std::vector<double> sliced_sweep(std::size_t layers) {
  std::vector<double> angles(2 * layers - 1, 0.4);
  angles.front() = angles.back() = 0.25;
  for (std::size_t i = 0; i + 1 < layers; ++i)
    angles[2 * i + 1] = std::lerp(-1.0, 1.3, static_cast<double>(i) / (layers - 2));
  return angles;
}

}  // namespace

// The best θ is π/2 on a lone vertex and falls as 1/√N on a clique.
Evaluation best_single_layer(const Objective& objective, double mean_degree) {
  return climb(objective, {1.2 / std::sqrt(1 + mean_degree)});
}

// The depth before often leads into a poor local maximum. On a King's graph of 20 atoms it gave a
// P_MIS of 0.03 at depth 8, and 0.97 with a sweep as a second start.
Evaluation best_deeper(const Objective& objective, const Evaluation& shallower,
                       const Restarts& restarts) {
  const std::vector<double>& angles = shallower.angles;
  const std::size_t layers = angles.size() / 2 + 2;
  Evaluation best = shallower;
  best.angles.resize(angles.size() + 2);  // A layer that does nothing.
  const auto try_from = [&](std::vector<double> start) {
    Evaluation top = climb(objective, std::move(start));
    if (top.value > best.value) best = std::move(top);
  };
  if (layers == 2) {
    // There is no γ to go by yet. Its sign does not matter.
    for (const double gamma : {0.5, 1.5, 2.5}) try_from({0.6 * angles[0], gamma, 0.6 * angles[0]});
  } else {
    try_from(interpolated(angles));
    try_from(sliced_sweep(layers));
  }
  hpc::RandomStream random(restarts.seed, layers);
  for (std::uint64_t k = 0; k < restarts.count; ++k) {
    std::vector<double> start(best.angles.size());
    for (std::size_t i = 0; i < start.size(); ++i)
      start[i] = i % 2 == 0 ? 1.2 * random.uniform() : 6 * random.uniform() - 3;
    try_from(std::move(start));
  }
  return best;
}

}  // namespace misca::qca::rivals
