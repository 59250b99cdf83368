#include "linalg/vectors.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "hpc/random.hpp"

namespace misca::linalg {

double dot(const Layout& layout, std::span<const double> x, std::span<const double> y) {
  return layout.team().sum(cblas_ddot(static_cast<int>(x.size()), x.data(), 1, y.data(), 1));
}

double norm(const Layout& layout, std::span<const double> x) {
  return std::sqrt(dot(layout, x, x));
}

void add_multiple(double weight, std::span<const double> x, std::span<double> y) {
  cblas_daxpy(static_cast<int>(x.size()), weight, x.data(), 1, y.data(), 1);
}

double normalise(const Layout& layout, std::span<double> x) {
  const double length = norm(layout, x);
  if (length > 0) cblas_dscal(static_cast<int>(x.size()), 1 / length, x.data(), 1);
  return length;
}

std::vector<double> random_matrix(const Layout& layout, std::uint64_t key) {
  std::vector<double> x(layout.size());
  for (std::size_t row = layout.rows().begin; row < layout.rows().end; ++row) {
    hpc::RandomStream random(key, row);
    std::generate_n(&x[layout.index(row, 0)], layout.dimension(),
                    [&] { return std::numbers::sqrt3 * (2 * random.uniform() - 1); });
  }
  return x;
}

}  // namespace misca::linalg
