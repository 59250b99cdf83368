#include "qca/methods/exact/mirror.hpp"

#include <algorithm>
#include <numbers>

namespace misca::qca {

Mirror::Mirror(std::span<const std::uint32_t> images, std::size_t parts) {
  for (std::size_t i = 0; i < images.size(); ++i) even_count_ += images[i] >= i ? parts : 0;
  constexpr double share = std::numbers::sqrt2 / 2;
  std::uint32_t even = 0;
  std::uint32_t odd = even_count_;
  for (std::size_t index = 0; index < parts * images.size(); ++index) {
    const std::size_t image = index - index % images.size() + images[index % images.size()];
    if (image == index) {
      components_.push_back({{{even++, 1}, {0, 0}}});
    } else if (image > index) {
      components_.push_back({{{even++, share}, {odd++, share}}});
    } else {
      components_.push_back({{components_[image][0], {components_[image][1].place, -share}}});
    }
  }
}

void Mirror::fold(std::span<const double> plain, double* folded) const {
  std::fill_n(folded, plain.size(), 0.0);
  for (std::size_t index = 0; index < plain.size(); ++index) {
    for (const auto [place, weight] : components_[index]) folded[place] += weight * plain[index];
  }
}

}  // namespace misca::qca
