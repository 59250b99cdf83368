#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/layout.hpp"
#include "qca/operators/basis.hpp"
#include "qca/parts.hpp"

namespace misca::qca {

/// The sets of a Basis that number the rows and columns of a density matrix, in their order.
///
/// A Hermitian ρ is held as the real matrix X = Re ρ + Im ρ, in the gauge of Drive. The symmetric
/// part of X is Re ρ and the rest is Im ρ, so X has the diagonal and the Frobenius norm of ρ.
class Configurations {
 public:
  /// All of a space, in the dictionary order of their bit strings. Check the memory first.
  Configurations(const Problem& problem, Space space);
  /// The maximal sets alone.
  explicit Configurations(std::shared_ptr<const Basis> basis);

  const Basis& basis() const { return *basis_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(sets_.size()); }
  SetIndex set(std::size_t row) const { return sets_[row]; }
  /// In a whole space.
  std::uint32_t row(SetIndex set) const { return rows_[set]; }
  std::uint32_t row_of(const std::string& bits) const;

  /// The readings (see first_set_reading) of a state with these populations, by row.
  std::vector<double> observe(std::span<const double> populations) const;
  /// Of a state with these populations, without its purity. Not collective.
  Statistics statistics(std::span<const double> populations, const Readout& readout) const;
  /// The result of a part with these sets, as yet without readings.
  PartResult blank_result() const;
  /// Hands the ρ that `state` stands for to `sink`, with the memory of one more matrix. Collective.
  void deliver(const linalg::Layout& layout, std::span<const double> state,
               const StateSink& sink) const;

 private:
  void append_extensions(SetIndex set, Vertex lowest);
  void tabulate();

  std::shared_ptr<const Basis> basis_;
  std::vector<SetIndex> sets_;
  std::vector<std::uint32_t> rows_;  ///< By set.
  std::vector<Means> values_;        ///< By row.
  std::vector<std::uint32_t> maximal_rows_;
  std::vector<std::uint32_t> other_rows_;
};

}  // namespace misca::qca
