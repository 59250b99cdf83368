#pragma once

#include <cstdint>

#include "qca/protocol.hpp"

// The rules that decide which values a run gives. None depends on the machine.
namespace misca::qca::policy {

/// A weak drive leaves modes that decay like a high power of it, and so look steady in floating
/// point. At a generic angle a cycle empties even a large set with a fair probability, so they do
/// not, while dark states and symmetries hold at every angle. No state is called steady unless it
/// passes a probe at such values.
inline constexpr double generic_theta = 1.1;
inline constexpr double generic_omega = 0.8346;

/// The driver of a probe: that of the angle θ, sped up until its slowest vertex turns at the usual
/// rate. Where the fastest would become too costly the slow ones are sped up alone. Such a probe
/// may disturb what the cycle conserves, and so errs on the side of an unknown limit.
Driver probe_driver(const Problem& problem, const Driver& driver, double theta);

/// The same protocol with that driver, and with generic values near 1 for those of θ, t and the
/// noise rates that are neither 0 nor ∞. It is to be run on the graph without weights.
Protocol probe_protocol(const Problem& problem, Protocol protocol);

/// On density matrices, the cycles that are asked for are computed in turn, up to so many. The
/// peak, the limit and a later target take a Krylov model, which costs about `cycles_of_model`
/// cycles. It is built unasked if a cycle takes no more than so many updates of a matrix element.
inline constexpr std::uint64_t most_cycles_in_turn = 10'000;
inline constexpr double cycles_of_model = 300;
inline constexpr double updates_for_unasked_model = 3.4e6;

/// What each product with a Liouvillian adds to the error bound of a state of norm 1.
inline constexpr double rounding_per_product = 2e-16;

/// The Liouvillian is factorised without being asked up to so many sets, and where the matrix-free
/// solvers fail up to so many.
inline constexpr double most_sets_factorised_at_once = 40;
inline constexpr double most_sets_factorised_at_all = 400;

/// An evolution is implicit without being asked where the series would take more than so many
/// products, and there are no more than so many sets.
inline constexpr double products_before_implicit = 3e5;
inline constexpr double most_sets_for_implicit = 700;

/// A cycle that is too slow for 16 digits is modelled again in 32 if one takes no more than so many
/// multiplications.
inline constexpr double most_precise_operations = 3e7;

/// The twin is exact by default if that is estimated to take no longer on one core.
inline constexpr double seconds_for_exact_twin = 30;

/// `relax` is exact by default if that is estimated to take no longer on one core.
inline constexpr double seconds_for_exact_relaxation = 120;

/// How much coherence must cost the limit for a run to count as trapped. Without dark states the
/// measured and the coherent limit differ by a few per cent at most.
inline constexpr double trapping_loss = 0.1;

}  // namespace misca::qca::policy
