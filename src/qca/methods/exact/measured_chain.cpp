#include "qca/methods/exact/measured_chain.hpp"

#include <cblas.h>

#include <algorithm>
#include <numeric>

namespace misca::qca {

MeasuredChain::MeasuredChain(const Problem& problem, const Protocol& protocol,
                             const hpc::Context& context)
    : MeasuredChain(problem, protocol, context,
                    require_sets_fit(
                        problem.graph(), context,
                        [&](const SetCounts& c) {
                          return bytes(problem.graph(), c, protocol.driver, context);
                        },
                        "the measured chain", "Try more ranks or a smaller graph.")) {}

MeasuredChain::MeasuredChain(const Problem& problem, const Protocol& protocol,
                             const hpc::Context& context, const SetCounts& counts)
    : context_(context),
      bytes_(bytes(problem.graph(), counts, protocol.driver, context)),
      basis_(problem, counts),
      start_populations_(relaxed_populations(basis_, protocol.initial)),
      propagator_(basis_, pulse_of(problem, protocol.driver, protocol.theta)),
      blocks_(context.team.part(propagator_.blocks().size())) {
  if (blocks_.size() > 0) {
    columns_ = {propagator_.blocks()[blocks_.begin].begin,
                propagator_.blocks()[blocks_.end - 1].end};
  }
  changes_.resize(columns_.size() * dimension());
  set_pulse(pulse());
}

double MeasuredChain::bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                            const hpc::Context& context) {
  return Basis::bytes(counts) + Propagator::bytes(graph, counts, driver, context.threads) +
         counts.maximal * counts.maximal * sizeof(double) / context.team.size();
}

void MeasuredChain::set_pulse(const Pulse& pulse) {
  propagator_.set_pulse(pulse);
  const auto most =
      static_cast<std::size_t>(context_.team.max(static_cast<double>(blocks_.size())));
  for (std::size_t done = 0; done < most; done += context_.threads) {
    const std::size_t first = std::min(blocks_.begin + done, blocks_.end);
    propagator_.compute({first, std::min(first + context_.threads, blocks_.end)},
                        [&](std::size_t block, std::span<Lanes> amplitudes) {
                          relax_block(propagator_.blocks()[block], amplitudes);
                        });
    context_.progress(static_cast<double>(done) / static_cast<double>(most), "measured chain");
    context_.poll();
  }
}

// What stays in a set follows from what leaves it, which keeps the digits of both.
void MeasuredChain::relax_block(hpc::Range block, std::span<Lanes> amplitudes) {
  const std::size_t parts = propagator_.parts();
  const std::span<Lanes> populations = amplitudes.first(basis_.size());
  for (SetIndex set = 0; set < basis_.size(); ++set) {
    Lanes squares{};
    for (const Lanes& part : amplitudes.subspan(set * parts, parts)) {
      for (std::size_t lane = 0; lane < part.size(); ++lane)
        squares[lane] += part[lane] * part[lane];
    }
    populations[set] = squares;
  }
  relax_populations(basis_, populations);
  for (std::size_t from = block.begin; from < block.end; ++from) {
    double* const column = &changes_[(from - columns_.begin) * dimension()];
    for (std::size_t to = 0; to < dimension(); ++to) {
      column[to] = to == from ? 0 : populations[basis_.maximal_sets()[to]][from - block.begin];
    }
    column[from] = -std::accumulate(column, column + dimension(), 0.0);
  }
}

void MeasuredChain::change(std::span<const double> populations, std::span<double> result) const {
  const auto size = static_cast<int>(dimension());
  std::ranges::fill(result, 0);
  cblas_dgemv(CblasColMajor, CblasNoTrans, size, static_cast<int>(columns_.size()), 1,
              changes_.data(), size, &populations[columns_.begin], 1, 1, result.data(), 1);
  context_.team.sum(result);
}

}  // namespace misca::qca
