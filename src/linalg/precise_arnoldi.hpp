#pragma once

#include <vector>

#include "hpc/context.hpp"
#include "linalg/least_squares.hpp"
#include "linalg/precise.hpp"

namespace misca::linalg {

/// Arnoldi's method in 32 digits, for operators so small that every rank does all the work and
/// nothing needs a checkpoint. The members are those of Arnoldi. Collective.
class PreciseArnoldi {
 public:
  /// `first` is whole. The operator and the context must outlive it.
  PreciseArnoldi(const PreciseOperator& map, PreciseVector first, std::size_t capacity,
                 const hpc::Context& context);

  bool extend();

  std::size_t size() const { return columns_.size(); }
  bool out_of_room() const { return size() == capacity_ && size() < map_.dimension; }
  DoubleDouble beta() const { return beta_; }
  const PreciseVector& column(std::size_t j) const { return columns_[j]; }
  const BasicLeastSquares<DoubleDouble>& stationary() const { return stationary_; }
  double rounding() const { return map_.rounding; }

  std::vector<double> vector(std::size_t j) const { return own_part(vectors_[j]); }
  std::vector<double> combine(const PreciseVector& y) const;

 private:
  std::vector<double> own_part(const PreciseVector& whole) const;
  /// Makes it the next vector of the basis, and returns the norm that it had.
  DoubleDouble append(PreciseVector next);

  const PreciseOperator& map_;
  const hpc::Context& context_;
  std::size_t capacity_;
  std::vector<PreciseVector> vectors_;
  std::vector<PreciseVector> columns_;
  DoubleDouble beta_;
  BasicLeastSquares<DoubleDouble> stationary_;
};

}  // namespace misca::linalg
