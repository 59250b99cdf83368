#pragma once

#include "qca/methods/method.hpp"

namespace misca::qca::twin {

/// The classical twin by sampling. It needs no basis, so it takes a graph of any size.
Method sampled_twin_method();

}  // namespace misca::qca::twin
