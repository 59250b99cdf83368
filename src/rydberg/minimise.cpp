#include "rydberg/minimise.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <exception>
#include <memory>
#include <numeric>
#include <utility>

namespace misca::rydberg {
namespace {

using Reals = std::vector<double>;

double dot_of(const Reals& a, const Reals& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// a + factor·b
Reals plus_times(Reals a, double factor, const Reals& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
  return a;
}

struct Secant {
  Reals step;
  Reals gradient_change;
  double curvature;
};

/// The inverse Hessian that the secants imply, newest first, times the gradient.
Reals newton_step(const std::deque<Secant>& secants, Reals step) {
  Reals weights;
  for (const Secant& secant : secants) {
    weights.push_back(dot_of(secant.step, step) / secant.curvature);
    step = plus_times(std::move(step), -weights.back(), secant.gradient_change);
  }
  const double scale = secants.empty() ? 0.1
                                       : secants[0].curvature / dot_of(secants[0].gradient_change,
                                                                       secants[0].gradient_change);
  for (double& entry : step) entry *= scale;
  for (std::size_t i = secants.size(); i-- > 0;) {
    const double weight = dot_of(secants[i].gradient_change, step) / secants[i].curvature;
    step = plus_times(std::move(step), weights[i] - weight, secants[i].step);
  }
  return step;
}

}  // namespace

double minimise_smooth(const SmoothFunction& function, Reals& point, double tolerance,
                       int iterations) {
  Reals gradient(point.size());
  double value = function(point, gradient);
  std::deque<Secant> secants;
  const auto steep = [&](double slope) { return std::abs(slope) > tolerance; };
  for (int i = 0; i < iterations && std::ranges::any_of(gradient, steep); ++i) {
    const Reals step = newton_step(secants, gradient);
    const double slope = dot_of(step, gradient);
    Reals next;
    Reals next_gradient(point.size());
    double next_value = 0;
    for (double length = 1;; length /= 3) {
      if (length < 1e-9) return value;
      next = plus_times(point, -length, step);
      next_value = function(next, next_gradient);
      if (next_value <= value - 1e-4 * length * slope) break;
    }
    Secant secant{plus_times(next, -1, point), plus_times(next_gradient, -1, gradient), 0};
    secant.curvature = dot_of(secant.step, secant.gradient_change);
    if (secant.curvature > 1e-24) secants.push_front(std::move(secant));
    if (secants.size() > 6) secants.pop_back();
    point = std::move(next);
    gradient = std::move(next_gradient);
    value = next_value;
  }
  return value;
}

double minimise_rough(const RoughFunction& function, Reals& point, std::optional<double> step,
                      int evaluations) {
  if (point.empty()) return function(point);
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver(
      nlopt_create(step ? NLOPT_LN_NELDERMEAD : NLOPT_GN_CRS2_LM, point.size()), nlopt_destroy);
  std::exception_ptr failure;  // It must not unwind through C.
  auto guarded = [&](std::span<const double> at) {
    try {
      return failure ? HUGE_VAL : function(at);
    } catch (...) {
      failure = std::current_exception();
      nlopt_force_stop(solver.get());
      return HUGE_VAL;
    }
  };
  const auto objective = [](unsigned size, const double* at, double* /*gradient*/, void* data) {
    return (*static_cast<decltype(guarded)*>(data))({at, size});
  };
  nlopt_set_min_objective(solver.get(), objective, &guarded);
  nlopt_set_lower_bounds1(solver.get(), 0);
  nlopt_set_upper_bounds1(solver.get(), 1);
  if (step) nlopt_set_initial_step1(solver.get(), *step);
  nlopt_set_maxeval(solver.get(), evaluations);
  nlopt_set_ftol_abs(solver.get(), 1e-8);
  nlopt_set_population(solver.get(), std::max<int>(evaluations / 20, 10 * point.size()));
  nlopt_srand(1);  // The generator is this thread's own.
  double value = HUGE_VAL;
  nlopt_optimize(solver.get(), point.data(), &value);  // However it ends, `point` is the best.
  if (failure) std::rethrow_exception(failure);
  return value;
}

}  // namespace misca::rydberg
