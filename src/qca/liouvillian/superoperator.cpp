#include "qca/liouvillian/superoperator.hpp"

#include "qca/liouvillian/row_kernel.hpp"

namespace misca::qca::liouvillian {
namespace {

/// Under this many elements, waking threads costs more than they save.
constexpr std::size_t least_threaded_elements = 1 << 16;

}  // namespace

Superoperator::Superoperator(const Layout& layout, const SparseOperator& commutator,
                             const std::vector<Jump>& jumps, int threads)
    : layout_(layout),
      threads_(layout.size() < least_threaded_elements ? 1 : threads),
      shifts_(layout.dimension()),
      terms_(layout.dimension()),
      exchange_(layout, collect_terms(commutator, jumps)) {}

/// Fills the shifts, maps and terms. Returns the rows that each row reads.
std::vector<std::vector<std::uint32_t>> Superoperator::collect_terms(
    const SparseOperator& commutator, const std::vector<Jump>& jumps) {
  const auto add_map = [&](const SparseOperator& elements) {
    maps_.emplace_back(elements, layout_.dimension());
    return static_cast<std::uint32_t>(maps_.size() - 1);
  };
  if (!commutator.empty()) {
    SparseOperator transposed;
    for (const auto& [from, to, amplitude] : commutator) {
      terms_[to].push_back({from, no_map, amplitude});
      transposed.push_back({to, from, amplitude});
    }
    const std::uint32_t map = add_map(transposed);
    for (std::uint32_t row = 0; row < terms_.size(); ++row) terms_[row].push_back({row, map, -1});
  }
  for (const Jump& jump : jumps) {
    const std::uint32_t map = add_map(jump.map);
    for (const auto& [from, to, amplitude] : jump.map) {
      terms_[to].push_back({from, map, jump.rate * amplitude});
      shifts_[from] -= jump.rate * amplitude * amplitude / 2;
    }
  }
  std::vector<std::vector<std::uint32_t>> sources(terms_.size());
  for (std::size_t row = 0; row < terms_.size(); ++row) {
    for (const Term& term : terms_[row]) sources[row].push_back(term.source);
  }
  return sources;
}

double Superoperator::apply(std::span<const double> x, std::span<double> y, const Update& update) {
  double squared_norm = 0;
  exchange_.for_each_round(x, [&](hpc::Range rows, std::span<const double* const> operand) {
  // Long runs of rows for each thread, since a row mostly reads those just before it.
#pragma omp parallel for num_threads(threads_) if (threads_ > 1) reduction(+ : squared_norm)
    for (int part = 0; part < threads_; ++part) {
      const hpc::Range share{rows.begin + rows.size() * part / threads_,
                             rows.begin + rows.size() * (part + 1) / threads_};
      squared_norm += apply_to_rows(share, operand, y, update);
    }
  });
  return squared_norm;
}

double Superoperator::apply_to_rows(hpc::Range rows, std::span<const double* const> x,
                                    std::span<double> y, const Update& update) const {
  const std::size_t dimension = layout_.dimension();
  std::vector<ColumnMap::Pattern> aligned_zeros(dimension / ColumnMap::width + 1);
  auto* const scratch = reinterpret_cast<double*>(aligned_zeros.data());
  std::vector<RowTerm> mapped;
  std::vector<RowTerm> whole;
  double squared_norm = 0;
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    mapped.clear();
    whole.clear();
    for (const auto& [source, map, weight] : terms_[row]) {
      if (map == no_map) {
        whole.push_back({x[source], weight, nullptr});
      } else {
        mapped.push_back({x[source], weight, &maps_[map]});
      }
    }
    const std::size_t start = layout_.index(row, 0);
    combine_row({x[row], shifts_[row] + update.shift, shifts_, mapped, whole}, update.scale,
                update.keep, scratch, &y[start]);
    if (update.sum.empty()) continue;
    squared_norm += accumulate_row(y.subspan(start, dimension), update.weight, &update.sum[start]);
  }
  return squared_norm;
}

}  // namespace misca::qca::liouvillian
