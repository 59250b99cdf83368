#pragma once

#include <functional>

#include "linalg/tensor/dense.hpp"

// The problems of one or two sites. They are small and there are millions of them, so unlike
// linalg::Arnoldi these know no ranks and no checkpoints.
namespace misca::linalg::tensor {

/// y ← y + Ax.
using LocalMap = std::function<void(const Matrices& x, Matrices& y)>;

/// x ← e^{time·A}x, to a relative `tolerance`. Throws Unconverged.
void evolve_locally(const LocalMap& map, double time, double tolerance, Matrices& x);

/// Improves x towards (shift − A)x = b by GMRES, until the residual is under `tolerance` or has
/// fallen by the factor `gain`. Returns the norm of the change.
double solve_locally(const LocalMap& map, double shift, const Matrices& b, double tolerance,
                     double gain, Matrices& x);

}  // namespace misca::linalg::tensor
