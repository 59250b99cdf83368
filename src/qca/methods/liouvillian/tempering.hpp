#pragma once

#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// The same protocol with unremarkable values near 1 for those of θ, t and the noise rates that are
/// neither 0 nor ∞.
///
/// A weak drive leaves modes that decay like a high power of it, and so look steady in floating
/// point. Here they do not, while all that is conserved at every angle still is.
Protocol tempered(Protocol protocol);

}  // namespace misca::qca::liouvillian
