#include "qca/rivals/hamiltonian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace misca::qca::rivals {

Hamiltonian::Hamiltonian(const Problem& problem, const SetCounts& counts,
                         const hpc::Context& context)
    : context_(context), basis_(problem, counts) {
  const std::uint64_t size = basis_.size();
  const hpc::Range chunks = context.team.part((size + chunk_rows - 1) / chunk_rows);
  range_ = {std::min(size, chunks.begin * chunk_rows), std::min(size, chunks.end * chunk_rows)};
  threads_ = static_cast<int>(std::clamp<std::uint64_t>(chunks.size() / 8, 1, context.threads));
  list_columns(sort_rows());

  const double per_weight = problem.relative_weight(0) / problem.weight(0);
  for (const SetIndex set : sets_) {
    costs_.push_back(problem.weighted() ? per_weight * basis_.occupation(set).weight
                                        : basis_.size_of(set));
  }
  highest_cost_ = per_weight * basis_.optimum().weight;
  drive_bound_ = bound_drive();
}

double Hamiltonian::bytes(const SetCounts& counts, int ranks) {
  const double own = 2 * counts.steps * sizeof(SetIndex) + 32 * counts.sets;
  return Basis::bytes(counts) + own / ranks + (ranks > 1 ? sizeof(Amplitude) : 4) * counts.sets;
}

/// Returns the row of each set, among those of all ranks.
std::vector<SetIndex> Hamiltonian::sort_rows() {
  std::vector<SetIndex> row_of(basis_.size());
  offsets_.assign(1, 0);
  std::vector<std::pair<Vertex, SetIndex>> chunk;
  for (std::uint64_t first = 0; first < basis_.size(); first += chunk_rows) {
    chunk.clear();
    for (SetIndex set = first; set < basis_.size() && set < first + chunk_rows; ++set)
      chunk.emplace_back(basis_.size_of(set) + basis_.free_count(set), set);
    std::sort(chunk.begin() + (first == 0 ? 1 : 0), chunk.end());
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      row_of[chunk[i].second] = first + i;
      if (first < range_.begin || first >= range_.end) continue;
      sets_.push_back(chunk[i].second);
      offsets_.push_back(offsets_.back() + chunk[i].first);
    }
  }
  return row_of;
}

void Hamiltonian::list_columns(const std::vector<SetIndex>& row_of) {
  columns_.resize(offsets_.back());
  std::vector<std::uint64_t> ends = offsets_;
  window_ = range_;
  const auto add = [&](std::uint64_t row, std::uint64_t column) {
    if (row < range_.begin || row >= range_.end) return;
    columns_[ends[row - range_.begin]++] = column;
    window_ = {std::min(window_.begin, column), std::max(window_.end, column + 1)};
  };
  for (SetIndex set = 0; set < basis_.size(); ++set) {
    for (const Step step : basis_.steps(set)) {
      add(row_of[set], row_of[step.to]);
      add(row_of[step.to], row_of[set]);
    }
  }
  for (SetIndex& column : columns_) column -= window_.begin;
}

// max (Hx)ᵢ/xᵢ is a bound for any positive x (Collatz–Wielandt), and power steps find a good x.
double Hamiltonian::bound_drive() const {
  std::vector<double> x(rows());
  for (std::size_t row = 0; row < rows(); ++row)
    x[row] = std::sqrt(offsets_[row + 1] - offsets_[row]);
  std::vector<double> image(rows());
  double bound = 0;
  for (int step = 0; step < 8; ++step) {
    multiply<0, double>(x, [&](std::size_t row, double product, auto&) { image[row] = product; });
    bound = 0;
    for (std::size_t row = 0; row < rows(); ++row) bound = std::max(bound, image[row] / x[row]);
    bound = context_.team.max(bound);
    for (std::size_t row = 0; row < rows(); ++row) x[row] += 4 * image[row] / bound;
  }
  return bound;
}

State Hamiltonian::vacuum() const {
  State state(rows());
  if (context_.team.leads()) state[0] = Amplitude{1, 0};
  return state;
}

}  // namespace misca::qca::rivals
