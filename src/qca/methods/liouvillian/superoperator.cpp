#include "qca/methods/liouvillian/superoperator.hpp"

#include <algorithm>
#include <cmath>

namespace misca::qca::liouvillian {
namespace {

/// Under this many elements, waking threads costs more than they save.
constexpr std::size_t least_threaded_elements = 1 << 16;

/// Where one of `parts` runs of rows with equal work begins.
std::uint64_t cut_rows(hpc::Range rows, int part, int parts, bool triangular) {
  if (!triangular) return rows.begin + rows.size() * part / parts;
  const double area = std::lerp(std::pow(rows.begin, 2), std::pow(rows.end, 2), 1.0 * part / parts);
  return std::llround(std::sqrt(area));
}

}  // namespace

Superoperator::Superoperator(const Layout& layout, const SparseOperator& commutator,
                             const std::vector<Jump>& jumps, int threads)
    : layout_(layout),
      scratches_(layout.size() < least_threaded_elements ? 1 : threads),
      shifts_(layout.dimension()),
      maps_(jumps, layout.dimension()),
      right_factor_(linalg::SparseMatrix::assemble(layout.dimension(),
                                                   [&](const auto& add) {
                                                     for (const auto& [from, to, amplitude] :
                                                          commutator)
                                                       add(from, to, -amplitude);
                                                   })),
      terms_(layout.dimension()),
      exchange_(layout, collect_terms(commutator, jumps)) {
  for (ThreadScratch& scratch : scratches_) {
    scratch.rows.resize((commutator.empty() ? 1 : panel_height) * layout.dimension());
    if (!commutator.empty()) scratch.room.resize(scratch.rows.size() + 8);
  }
}

/// Fills the shifts and terms. Returns the rows that each row reads.
std::vector<std::vector<std::uint32_t>> Superoperator::collect_terms(
    const SparseOperator& commutator, const std::vector<Jump>& jumps) {
  for (const auto& [from, to, amplitude] : commutator) {
    terms_[to].push_back({from, no_map, amplitude});
  }
  for (std::uint32_t map = 0; map < jumps.size(); ++map) {
    const double rate = jumps[map].rate;
    for (const auto& [from, to, amplitude] : jumps[map].map) {
      terms_[to].push_back({from, map, rate * amplitude});
      shifts_[from] -= rate * amplitude * amplitude / 2;
    }
  }
  std::vector<std::vector<std::uint32_t>> sources(terms_.size());
  for (std::size_t row = 0; row < terms_.size(); ++row) {
    for (const Term& term : terms_[row]) sources[row].push_back(term.source);
  }
  return sources;
}

double Superoperator::apply(std::span<const double> x, std::span<double> y, const Update& update) {
  const auto threads = static_cast<int>(scratches_.size());
  const bool halves = update.shape != Shape::general;
  double squared_norm = 0;
  exchange_.for_each_round(x, [&](hpc::Range rows, std::span<const double* const> operand) {
    if (threads == 1) {
      squared_norm += apply_to_rows(rows, operand, y, update, scratches_[0]);
      return;
    }
    // Long runs of rows for each thread, since a row mostly reads those just before it.
#pragma omp parallel for num_threads(threads) reduction(+ : squared_norm)
    for (int part = 0; part < threads; ++part) {
      const hpc::Range share{cut_rows(rows, part, threads, halves),
                             cut_rows(rows, part + 1, threads, halves)};
      squared_norm += apply_to_rows(share, operand, y, update, scratches_[part]);
    }
  });
  if (update.shape != Shape::symmetric) return squared_norm;
  layout_.mirror_lower_triangle(y, threads);
  return 2 * squared_norm;
}

double Superoperator::apply_to_rows(hpc::Range rows, std::span<const double* const> x,
                                    std::span<double> y, const Update& update,
                                    ThreadScratch& scratch) const {
  const std::size_t dimension = layout_.dimension();
  const bool commutes = !right_factor_.values.empty();
  const auto columns_of = [&](std::size_t row) {
    const std::size_t past_diagonal = (row / ColumnMaps::width + 1) * ColumnMaps::width;
    return update.shape == Shape::general ? dimension : std::min(past_diagonal, dimension);
  };
  double squared_norm = 0;
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    const std::size_t in_panel = commutes ? (row - rows.begin) % panel_height : 0;
    if (commutes && in_panel == 0) {
      std::array<const double*, panel_height> panel{};
      for (std::size_t k = 0; k < panel_height; ++k) panel[k] = x[std::min(row + k, rows.end - 1)];
      multiply_panel(panel, right_factor_, columns_of(row + panel_height - 1), scratch.room,
                     scratch.rows.data());
    }
    scratch.mapped.clear();
    scratch.whole.clear();
    for (const auto& [source, map, weight] : terms_[row]) {
      (map == no_map ? scratch.whole : scratch.mapped).push_back({x[source], weight, map});
    }
    const RowRecipe recipe{x[row],         shifts_[row],  {shifts_.data(), columns_of(row)},
                           scratch.mapped, scratch.whole, &scratch.rows[in_panel * dimension],
                           commutes};
    const std::size_t start = layout_.index(row, 0);
    squared_norm += combine_row(maps_, recipe, update, &y[start],
                                update.sum.empty() ? nullptr : &update.sum[start]);
  }
  return squared_norm;
}

}  // namespace misca::qca::liouvillian
