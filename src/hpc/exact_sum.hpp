#pragma once

namespace misca::hpc {

/// A sum of reals that does not depend on their order: each is cut to a multiple of 2⁻⁶⁴ and added
/// as an integer. The sum must stay under 2⁶³ in magnitude.
class ExactSum {
 public:
  void add(double value) { total_ += static_cast<__int128_t>(value * 0x1p64); }
  void merge(const ExactSum& other) { total_ += other.total_; }
  double value() const { return static_cast<double>(total_) * 0x1p-64; }

 private:
  __int128_t total_ = 0;
};

}  // namespace misca::hpc
