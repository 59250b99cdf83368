#include "qca/methods/exact/cycle_map.hpp"

#include <cblas.h>
#include <fmt/core.h>
#include <omp.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "misca/errors.hpp"

namespace misca::qca {
namespace {

constexpr double most_maximal_sets = 0x1p15;

/// A rank that begins round r knows that the others have posted r − 2, and so have read r − 4.
constexpr std::size_t shared_rounds = 4;
/// With fewer, sharing memory takes longer to set up than it saves.
constexpr std::size_t least_shared_panels = 4;

double cycle_bytes(const Graph& graph, const SetCounts& counts, const Driver& driver, int ranks,
                   int threads) {
  const double parts = driver.is_real() ? 1 : 2;
  const double width = parts * counts.maximal;
  const double product_rows =
      2 * std::min<double>(threads * RowLayout::panel_rows, counts.sets + RowLayout::panel_rows);
  const double reals = (counts.sets / ranks + product_rows * ranks + width) * width +
                       (threads + 3) * counts.maximal * counts.maximal +
                       (3 + threads * parts * Lanes().size()) * counts.sets;
  return reals * sizeof(double) + Basis::bytes(counts) +
         Propagator::bytes(graph, counts, driver, threads);
}

/// Names a number of ranks only if one would do.
std::string cycle_advice(const Graph& graph, const SetCounts& counts, const Driver& driver,
                         const hpc::Context& context) {
  for (int ranks = 2 * context.team.size(); ranks <= 4096 && counts.complete; ranks *= 2) {
    // The relaxation terms and the Krylov vectors take about half as much again.
    if (counts.maximal < most_maximal_sets &&
        1.5 * cycle_bytes(graph, counts, driver, ranks, context.threads) <= context.memory) {
      return fmt::format("Try {} ranks with that much each, more memory or a smaller graph.",
                         ranks);
    }
  }
  return "Try more memory or a smaller graph.";
}

SetCounts require_cycle_fits(const Graph& graph, const Driver& driver,
                             const hpc::Context& context) {
  const std::string advice = cycle_advice(graph, count_sets(graph), driver, context);
  const SetCounts counts = require_sets_fit(
      graph, context,
      [&](const SetCounts& c) { return CycleMap::bytes(graph, c, driver, context); },
      "the exact cycle", advice);
  if (counts.maximal >= most_maximal_sets ||
      counts.sets / context.team.size() * RowLayout::panel_rows >= 0x1p32) {
    throw TooLarge("the exact cycle takes under 2^15 maximal sets, and 2^25 sets on a rank. " +
                   advice);
  }
  return counts;
}

}  // namespace

Orbits CycleMap::orbits_of(const Basis& basis, const Protocol& protocol, Domain domain) {
  if (domain == Domain::all) return {basis, {}, false};
  return {basis, symmetries(basis.problem(), protocol), protocol.driver.is_real()};
}

CycleMap::CycleMap(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
                   Domain domain)
    : CycleMap(problem, protocol, context, domain,
               require_cycle_fits(problem.graph(), protocol.driver, context)) {}

CycleMap::CycleMap(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
                   Domain domain, const SetCounts& counts)
    : context_(context),
      fixed_bytes_(bytes(problem.graph(), counts, protocol.driver, context)),
      basis_(problem, counts),
      start_populations_(relaxed_populations(basis_, protocol.initial)),
      orbits_(orbits_of(basis_, protocol, domain)),
      layout_(basis_, orbits_, context.team),
      terms_(basis_, orbits_, layout_, context,
             [&](double more) {
               context.require_memory(
                   fixed_bytes_ + more, "the exact cycle",
                   cycle_advice(problem.graph(), counts, protocol.driver, context));
             }),
      propagator_(basis_, pulse_of(problem, protocol.driver, protocol.theta)),
      width_(propagator_.parts() * order()),
      mirror_(orbits_.reflection(), propagator_.parts()),
      displacement_(layout_.rows() * width_),
      matrix_(width_ * width_),
      shared_products_(context.team,
                       layout_.panels() < least_shared_panels
                           ? 0
                           : shared_rounds * panels_in_round() * RowLayout::panel_rows * width_),
      products_(shared_products_.empty()
                    ? 2 * panels_in_round() * context.team.size() * RowLayout::panel_rows * width_
                    : 0),
      sums_(context.threads, std::vector<double>(dimension())) {
  set_pulse(pulse());
}

double CycleMap::bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                       const hpc::Context& context) {
  return cycle_bytes(graph, counts, driver, context.team.size(), context.threads);
}

PopulationPlace CycleMap::place_of_population(std::size_t m) const {
  const std::size_t slot = orbits_.slot(m, m);
  return {slot, 1 / std::sqrt(orbits_.slot_size(slot))};
}

// Each thread of each rank computes a block of whole columns, and the ranks trade their rows.
void CycleMap::set_pulse(const Pulse& pulse) {
  propagator_.set_pulse(pulse);
  const hpc::Team& team = context_.team;
  const std::vector<hpc::Range>& blocks = propagator_.blocks();
  const std::size_t threads = context_.threads;
  const std::size_t parts = propagator_.parts();
  const std::size_t piece = layout_.rows() * parts;
  std::vector<Lanes> traded(team.size() * threads * piece);  // By rank, thread, row and part.

  for (std::size_t first = 0; first < blocks.size(); first += team.size() * threads) {
    const std::size_t end = std::min(first + team.size() * threads, blocks.size());
    const std::size_t mine = std::min(first + team.rank() * threads, end);
    propagator_.compute({mine, std::min(mine + threads, end)}, [&](auto block, auto columns) {
      for (SetIndex set = 0; set < basis_.size(); ++set) {
        const std::size_t parcel = layout_.owner(set) * threads + block - mine;
        std::copy_n(&columns[set * parts], parts,
                    &traded[parcel * piece + layout_.row(set) * parts]);
      }
    });
    if (team.size() > 1) {
      MPI_Alltoall(MPI_IN_PLACE, 0, MPI_DOUBLE, traded.data()->data(),
                   static_cast<int>(threads * piece * Lanes().size()), MPI_DOUBLE, team.comm());
    }
#pragma omp parallel for num_threads(context_.threads) if (piece > 1000)
    for (std::size_t i = 0; i < piece; ++i) {
      for (std::size_t block = first; block < end; ++block) {
        std::copy_n(traded[(block - first) * piece + i].begin(), blocks[block].size(),
                    &displacement_[i * order() + blocks[block].begin]);
      }
    }
    context_.poll();
  }
  if (mirror_.even_count() < width_) fold_displacement();
}

void CycleMap::fold_displacement() {
#pragma omp parallel num_threads(context_.threads) if (layout_.rows() > 1000)
  {
    std::vector<double> plain(width_);
#pragma omp for
    for (std::size_t row = 0; row < layout_.rows(); ++row) {
      std::copy_n(&displacement_[row * width_], width_, plain.begin());
      mirror_.fold(plain, &displacement_[row * width_]);
    }
  }
}

// Re + Im of WρW† is [U V] [[X, −Xᵀ], [Xᵀ, X]] [U V]ᵀ, so one real product serves both kinds of W.
void CycleMap::unpack(std::span<const double> state) {
  const std::size_t size = order();
  const auto element = [&](std::size_t row, std::size_t column) {
    const std::size_t slot = orbits_.slot(row, column);
    return state[slot] / std::sqrt(orbits_.slot_size(slot));
  };
#pragma omp parallel num_threads(context_.threads) if (size > 100)
  {
    std::vector<double> plain(width_);
    std::vector<double> folded(width_);
#pragma omp for schedule(static, 8)
    for (std::size_t row = 0; row < width_; ++row) {
      const auto& [even, odd] = mirror_.components(row);
      if (odd.weight < 0) continue;  // Its mirror image gives the same two rows.
      const std::size_t own = row < size ? 0 : size;
      for (std::size_t n = 0; n < size; ++n) {
        plain[own + n] = element(row - own, n) / even.weight;
        if (width_ == size) continue;
        plain[size - own + n] = (own == 0 ? -1 : 1) * element(n, row - own) / even.weight;
      }
      mirror_.fold(plain, folded.data());
      const std::size_t split = mirror_.even_count();
      std::copy_n(folded.data(), split, &matrix_[even.place * width_]);
      if (odd.weight == 0) continue;
      std::copy_n(&folded[split], width_ - split, &matrix_[odd.place * width_ + split]);
    }
  }
}

// With Δ = W − W(0), the change between maximal sets is (Δ + 1)XΔᵀ + ΔX. The terms take care of the
// first part, as they do for all other sets, where W = Δ.
void CycleMap::sum_own_panel(std::size_t panel, double* product) {
  std::vector<double>& sums = sums_[omp_get_thread_num()];
  const hpc::Range rows = layout_.panel(panel);
  const auto width = static_cast<int>(width_);
  for (const auto [first, end] :
       {hpc::Range{0, mirror_.even_count()}, {mirror_.even_count(), width_}}) {
    if (first == end) continue;
    const auto block = static_cast<int>(end - first);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, static_cast<int>(rows.size()), block,
                block, 1, &displacement_[rows.begin * width_ + first], width,
                &matrix_[first * width_ + first], width, 0, product + first, width);
  }

  const std::span<const SetIndex> maximal = basis_.maximal_sets();

  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    double* const line = product + (row - rows.begin) * width_;
    if (row >= layout_.own_sets().size()) break;
    const SetIndex set = layout_.own_sets()[row];
    if (basis_.free_count(set) > 0) continue;
    const std::size_t m = std::ranges::lower_bound(maximal, set) - maximal.begin();
    for (std::size_t n = 0; n < order(); ++n) {
      sums[orbits_.slot(m, n)] += orbits_.multiplicity(set, maximal[n]) * mirror_.unfolded(line, n);
    }
    for (const auto [place, weight] : mirror_.components(m)) {
      cblas_daxpy(width, weight, &matrix_[place * width_], 1, line, 1);
    }
  }
  add_terms(panel, context_.team.rank(), product);
}

void CycleMap::add_terms(std::size_t panel, int rank, const double* product) {
  std::vector<double>& sums = sums_[omp_get_thread_num()];
  const std::span<const RelaxationTerms::Term> terms = terms_.of_panel(panel, rank);
  for (auto term = terms.begin(); term != terms.end();) {
    const std::uint32_t pair = term->pair;
    const double element =
        cblas_ddot(static_cast<int>(width_), product + pair % RowLayout::panel_rows * width_, 1,
                   &displacement_[pair / RowLayout::panel_rows * width_], 1);
    for (; term != terms.end() && term->pair == pair; ++term) {
      sums[term->slot] += term->weight * element;
    }
  }
}

std::size_t CycleMap::panels_in_round() const {
  return std::min<std::size_t>(context_.threads, layout_.panels());
}

void CycleMap::sum_panels_alone() {
#pragma omp parallel for schedule(static, 1) num_threads(context_.threads) if (layout_.panels() > 1)
  for (std::size_t panel = 0; panel < layout_.panels(); ++panel) {
    sum_own_panel(panel, &products_[omp_get_thread_num() * width_ * RowLayout::panel_rows]);
  }
}

// In a round each thread takes a panel. The products of one round travel while those of the next
// are computed. Within a node they stay where they are, and only the news of them travels.
void CycleMap::sum_panels_in_rounds() {
  const hpc::Team& team = context_.team;
  const std::size_t panel_size = RowLayout::panel_rows * width_;
  const std::size_t half = products_.size() / 2;
  const std::size_t round = panels_in_round();
  const bool shares = !shared_products_.empty();
  const auto product = [&](hpc::Range panels, int rank, std::size_t panel) {
    if (shares)
      return shared_products_.of_rank(rank) + panel % (shared_rounds * round) * panel_size;
    return &products_[panels.begin / round % 2 * half +
                      (rank * panels.size() + panel - panels.begin) * panel_size];
  };
  hpc::Range travelling{};
  MPI_Request arrival = MPI_REQUEST_NULL;
  do {
    const hpc::Range next{travelling.end, std::min(travelling.end + round, layout_.panels())};
#pragma omp parallel for schedule(static, 1) num_threads(context_.threads) if (next.size() > 1)
    for (std::size_t panel = next.begin; panel < next.end; ++panel) {
      sum_own_panel(panel, product(next, team.rank(), panel));
    }
    MPI_Request earlier = arrival;
    if (next.size() > 0 && shares) {
      shared_products_.synchronise();
      MPI_Ibarrier(team.comm(), &arrival);
    } else if (next.size() > 0) {
      MPI_Iallgather(MPI_IN_PLACE, 0, MPI_DOUBLE, product(next, 0, next.begin),
                     static_cast<int>(next.size() * panel_size), MPI_DOUBLE, team.comm(), &arrival);
    }
    MPI_Wait(&earlier, MPI_STATUS_IGNORE);
    if (shares) shared_products_.synchronise();
    const hpc::Range arrived = std::exchange(travelling, next);
#pragma omp parallel for schedule(static, 1) num_threads(context_.threads) if (arrived.size() > 1)
    for (std::size_t panel = arrived.begin; panel < arrived.end; ++panel) {
      for (int rank = 0; rank < team.size(); ++rank) {
        if (rank != team.rank()) add_terms(panel, rank, product(arrived, rank, panel));
      }
    }
  } while (travelling.size() > 0);
}

void CycleMap::change(std::span<const double> state, std::span<double> result) {
  unpack(state);
  for (std::vector<double>& sums : sums_) std::ranges::fill(sums, 0);
  context_.team.size() == 1 ? sum_panels_alone() : sum_panels_in_rounds();
  for (std::size_t slot = 0; slot < result.size(); ++slot) {
    double sum = 0;
    for (const std::vector<double>& sums : sums_) sum += sums[slot];
    result[slot] = sum / std::sqrt(orbits_.slot_size(slot));
  }
  context_.team.sum(result);
}

}  // namespace misca::qca
