#pragma once

#include <functional>
#include <span>
#include <vector>

// Local minimisers for problems so small that a solver object would cost more than the solve.
namespace misca::rydberg {

/// Returns its value at the first argument and puts the gradient in the second.
using SmoothFunction = std::function<double(std::span<const double>, std::span<double>)>;

/// Moves `point` downhill by limited-memory BFGS until no gradient entry exceeds `tolerance`, or
/// for `iterations`. Returns the value there.
double minimise_smooth(const SmoothFunction& function, std::vector<double>& point, double tolerance,
                       int iterations);

/// The same by Nelder and Mead's simplex, whose first edges are `step` long, in about
/// `evaluations`. The function need not be continuous.
double minimise_rough(const std::function<double(std::span<const double>)>& function,
                      std::vector<double>& point, double step, int evaluations);

}  // namespace misca::rydberg
