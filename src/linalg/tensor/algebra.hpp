#pragma once

#include <functional>

#include "linalg/tensor/fusion.hpp"

// Arithmetic that keeps the bonds small. Each result is canonical: its first site has norm 1, and
// the others are orthonormal as seen from the right.
namespace misca::linalg::tensor {

/// Makes all sites but the last orthonormal as seen from `side`, without changing the train.
void orthogonalise(Train& train, Side side);

Train compressed(Train train, Truncation truncation);

/// Is told the bytes that a step is about to take, and may throw to refuse or to stop.
using Watch = std::function<void(double)>;

/// The operator a applied to b. It is truncated while it is formed, which is accurate if both are
/// about canonical.
Train product(const Train& a, const Train& b, Truncation truncation, const Watch& watch = {});

/// e^G for a canonical G of norm under `bound`, by a Taylor series and repeated squaring.
Train exponential(Train generator, const Train& identity, double bound, double cutoff,
                  const Watch& watch = {});

}  // namespace misca::linalg::tensor
