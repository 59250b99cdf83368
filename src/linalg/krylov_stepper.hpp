#pragma once

#include <cstdint>
#include <vector>

#include "linalg/arnoldi.hpp"
#include "linalg/precise_arnoldi.hpp"

namespace misca::linalg {

/// The iteration x ← x + Gx within the Krylov space of Gx₀. After r steps x = x₀ + Vy(r), where
/// y(r + 1) = y(r) + Hy(r) + βe₁ and y(0) = 0. Repeated squaring takes 2ʲ steps at once, and
/// needs no eigenvectors, which a defective H lacks.
class KrylovStepper {
 public:
  KrylovStepper() = default;
  explicit KrylovStepper(const Arnoldi& arnoldi);
  /// Squares in 32 digits, and rounds each power. A leap of any length then has an error of 10⁻¹⁶.
  explicit KrylovStepper(const PreciseArnoldi& arnoldi);

  /// Takes y(r) to y(r + steps).
  void advance(std::vector<double>& y, std::uint64_t steps);

  /// The norm of what the true step after y has outside the space.
  double defect(const std::vector<double>& y) const;

 private:
  /// y ← y + change·y + shift, with the 1 of (1 + H)^(2ʲ) left out to keep the digits of a small H.
  struct Leap {
    std::vector<double> change;  ///< By columns.
    std::vector<double> shift;

    void apply(std::vector<double>& y) const;
    Leap twice() const;
  };

  void add_leap();
  Leap rounded_leap() const;

  std::vector<Leap> leaps_;
  std::vector<PreciseVector> precise_;  ///< The columns of the last leap, and then its shift.
  double remainder_ = 0;
};

}  // namespace misca::linalg
