#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "hpc/checkpoint.hpp"
#include "hpc/context.hpp"
#include "linalg/least_squares.hpp"

namespace misca::linalg {

/// A linear map on vectors whose elements are the rows of an IndexMap.
struct Operator {
  std::uint64_t dimension;
  double rounding;  ///< The error of `apply` on a unit vector.
  std::function<std::vector<double>(std::span<const double>)> apply;
};

/// An orthonormal basis V of the Krylov space of an operator G on a vector βv₁, with GVₖ = Vₖ₊₁H
/// for a Hessenberg matrix H. The vectors are spread over the team and checkpointed. Collective.
class Arnoldi {
 public:
  /// It grows to k = `capacity` at most. `name` tells its checkpoint from the others of the row.
  Arnoldi(Operator map, std::vector<double> first, std::size_t capacity,
          const hpc::Context& context, std::string_view name);

  /// Raises k by one, for the price of one product. False if the space is full, or closed under G.
  bool extend();

  std::size_t size() const { return size_; }  ///< k.
  bool out_of_room() const { return size_ == capacity_ && size_ < map_.dimension; }
  double beta() const { return beta_; }

  /// Column j of H, down to its element under the diagonal.
  const std::vector<double>& column(std::size_t j) const { return columns_[j]; }

  /// The best y for βv₁ + GVy = 0.
  const LeastSquares& stationary() const { return stationary_; }

  /// How far rounding breaks the relation between G and H, on a unit vector.
  double rounding() const { return rounding_; }

  /// This rank's part of basis vector j, and of Vy.
  std::vector<double> vector(std::size_t j) const;
  std::vector<double> combine(std::span<const double> y) const;

 private:
  double norm(std::span<const double> part) const;
  void store(std::size_t j, std::span<const double> part, double length);
  void compute_column();

  Operator map_;
  const hpc::Context& context_;
  hpc::Checkpoint checkpoint_;
  hpc::Range part_;
  std::size_t capacity_;
  double beta_;
  double rounding_;
  LeastSquares stationary_;
  std::size_t size_ = 0;
  std::vector<std::vector<double>> columns_;  ///< More than k of them if they were restored.
  std::size_t width_ = 0;
  std::vector<double> vectors_;  ///< By coordinate, with room for width_ vectors.
};

}  // namespace misca::linalg
