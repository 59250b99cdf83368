#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace misca::qca {

/// The orthonormal basis of the even and the odd vectors under a permutation that is its own
/// inverse. A matrix with that symmetry has two blocks there, which halves the work of a product.
class Mirror {
 public:
  struct Component {
    std::uint32_t place;
    double weight;
  };

  /// For vectors of `parts` consecutive pieces, each permuted by `images`.
  Mirror(std::span<const std::uint32_t> images, std::size_t parts);

  /// The even coordinates come first.
  std::size_t even_count() const { return even_count_; }

  /// The even and the odd component of a unit vector. A fixed point's odd one has weight 0.
  const std::array<Component, 2>& components(std::size_t index) const { return components_[index]; }

  /// Writes a vector in the new basis, and reads one of its old coordinates back.
  void fold(std::span<const double> plain, double* folded) const;
  double unfolded(const double* folded, std::size_t index) const {
    const auto& [even, odd] = components_[index];
    return even.weight * folded[even.place] + odd.weight * folded[odd.place];
  }

 private:
  std::vector<std::array<Component, 2>> components_;
  std::uint32_t even_count_ = 0;
};

}  // namespace misca::qca
