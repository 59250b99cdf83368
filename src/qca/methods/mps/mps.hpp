#pragma once

#include "qca/methods/method.hpp"

namespace misca::qca::mps {

/// ρ as a matrix product state: every stage by TDVP, or at t = ∞ whole cycles on the maximal sets.
Method mps_method();

}  // namespace misca::qca::mps
