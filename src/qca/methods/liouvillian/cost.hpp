#pragma once

#include <string_view>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "qca/operators/counting.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// Throws InputError for a stage that would take 10⁸ products or more.
void check_stages(const Graph& graph, const Protocol& protocol);

/// The time for which a relaxation is integrated: t, unless nothing changes any more before that.
double relaxation_time(const Graph& graph, const Protocol& protocol);

/// The size of the protocol's space, as `sets`, or a lower bound if it is beyond any machine.
SetCounts count_space(const Graph& graph, const Protocol& protocol);

/// The memory on each of `ranks` ranks to evolve a state and keep `spare` more matrices.
double bytes_to_evolve(const Graph& graph, const SetCounts& space, const Protocol& protocol,
                       double spare, int ranks);

/// Roughly, how often a cycle applies the Liouvillian.
double products_per_cycle(const Graph& graph, const Protocol& protocol);

/// Those times the elements of a matrix, and a thousand more for the overhead of each.
double updates_per_cycle(const Graph& graph, const SetCounts& space, const Protocol& protocol);

/// Roughly, on one core.
double seconds_per_cycle(const Graph& graph, const SetCounts& space, const Protocol& protocol);

/// Returns bytes_to_evolve plus the bytes already `taken`, or throws TooLarge if that is too much.
double require_room(const Graph& graph, const Protocol& protocol, double spare, double taken,
                    const hpc::Context& context, std::string_view advice);

/// Throws TooLarge unless PETSc can number the elements of a matrix of this order.
void require_petsc_indices(double order);
/// The same for the terms of an assembled operator on such matrices.
void require_assembly(double order, double terms, const hpc::Team& team);

}  // namespace misca::qca::liouvillian
