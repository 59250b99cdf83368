#include "qca/methods/liouvillian/tempering.hpp"

#include <cmath>

namespace misca::qca::liouvillian {

Protocol tempered(Protocol protocol) {
  const auto temper = [](double& value, double unremarkable) {
    if (value != 0 && std::isfinite(value)) value = unremarkable;
  };
  temper(protocol.theta, 0.7391);
  temper(protocol.t, 1.9021);
  temper(protocol.noise.decay, 0.3679);
  temper(protocol.noise.dephasing, 0.5671);
  return protocol;
}

}  // namespace misca::qca::liouvillian
