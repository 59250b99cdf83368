#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace misca::rydberg {

/// Returns its value at the first argument and puts the gradient in the second.
using SmoothFunction = std::function<double(std::span<const double>, std::span<double>)>;

/// Moves `point` downhill by limited-memory BFGS until no gradient entry exceeds `tolerance`, or
/// for `iterations`. Returns the value there. With NLopt's L-BFGS the layouts of 26 graphs of 4 to
/// 80 vertices had the same gaps and took 1.1 to 2.9 times as long.
double minimise_smooth(const SmoothFunction& function, std::vector<double>& point, double tolerance,
                       int iterations);

using RoughFunction = std::function<double(std::span<const double>)>;

/// The same within the unit cube by NLopt, in about `evaluations`, for a function that need not be
/// continuous. With a `step` it is Nelder and Mead's simplex, whose first edges are so long.
/// Without one it is a controlled random search of the whole cube, with a fixed seed.
double minimise_rough(const RoughFunction& function, std::vector<double>& point,
                      std::optional<double> step, int evaluations);

}  // namespace misca::rydberg
