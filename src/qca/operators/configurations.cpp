#include "qca/operators/configurations.hpp"

#include <algorithm>
#include <complex>

#include "qca/operators/amplitude.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca {

Configurations::Configurations(const Problem& problem, Space space)
    : basis_(std::make_shared<Basis>(problem, SetCounts(), space)), rows_(basis_->size()) {
  append_extensions(0, 0);
  tabulate();
}

Configurations::Configurations(std::shared_ptr<const Basis> basis)
    : basis_(std::move(basis)),
      sets_(basis_->maximal_sets().begin(), basis_->maximal_sets().end()) {
  tabulate();
}

// Of two bit strings, the one with the lowest differing vertex comes later.
void Configurations::append_extensions(SetIndex set, Vertex lowest) {
  rows_[set] = size();
  sets_.push_back(set);
  const std::span<const Step> steps = basis_->steps(set);
  for (auto step = steps.rbegin(); step != steps.rend() && step->vertex >= lowest; ++step) {
    append_extensions(step->to, step->vertex);
  }
}

void Configurations::tabulate() {
  for (std::uint32_t k = 0; k < size(); ++k) {
    values_.push_back(values_of(basis_->occupation(sets_[k])));
    const bool is_maximal = std::ranges::binary_search(basis_->maximal_sets(), sets_[k]);
    (is_maximal ? maximal_rows_ : other_rows_).push_back(k);
  }
}

std::uint32_t Configurations::row_of(const std::string& bits) const {
  return row(basis_->find(occupied_vertices(bits, basis_->graph().size())).value_or(0));
}

std::vector<double> Configurations::observe(std::span<const double> populations) const {
  Means means{};
  for (std::uint32_t k = 0; k < size(); ++k) means.add(values_[k], populations[k]);
  std::vector<double> readings(first_set_reading);
  std::ranges::copy(means, &readings[1]);
  for (const std::uint32_t k : maximal_rows_) {
    readings.push_back(populations[k]);
    if (basis_->is_maximum(sets_[k])) readings[0] += populations[k];
  }
  for (const std::uint32_t k : other_rows_) readings.push_back(populations[k]);
  return readings;
}

Statistics Configurations::statistics(std::span<const double> populations,
                                      const Readout& readout) const {
  PopulationSums sums(basis_->graph().size(), readout);
  for (std::uint32_t k = 0; k < size(); ++k) sums.add(basis_->members(sets_[k]), populations[k]);
  return sums.finish();
}

PartResult Configurations::blank_result() const {
  PartResult result{basis_->optimum()};
  for (const std::uint32_t k : maximal_rows_) result.maximal_sets.push_back(basis_->bits(sets_[k]));
  for (const std::uint32_t k : other_rows_) result.other_sets.push_back(basis_->bits(sets_[k]));
  return result;
}

// ρ_ab = i^(|a| − |b|) (X_ab + X_ba + iX_ab − iX_ba) / 2.
void Configurations::deliver(const linalg::Layout& layout, std::span<const double> state,
                             const StateSink& sink) const {
  std::vector<double> transposed(state.size());
  layout.add_transpose(state, 1, 0, transposed, 1);
  const auto elements = [&](std::size_t a) {
    std::vector<std::complex<double>> line(size());
    for (std::size_t b = 0; b < line.size(); ++b) {
      const double here = state[layout.index(a, b)];
      const double mirrored = transposed[layout.index(a, b)];
      line[b] = power_of_i(basis_->size_of(sets_[a]) - basis_->size_of(sets_[b])) *
                std::complex((here + mirrored) / 2, (here - mirrored) / 2);
    }
    return line;
  };
  sink({size(), basis_->graph().size(), layout.rows(), elements,
        [&](std::size_t k) { return basis_->members(sets_[k]); }});
}

}  // namespace misca::qca
