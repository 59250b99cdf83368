#include "linalg/layout.hpp"

#include <algorithm>

#include "hpc/memory.hpp"

namespace misca::linalg {
namespace {

/// Rows that travel together, and so the width of the tiles in which they are turned.
constexpr std::size_t band_height = 64;

/// The rows of one band of a rank's part. Empty past the end.
hpc::Range band_of(hpc::Range part, std::size_t first) {
  return {std::min(part.end, part.begin + first),
          std::min(part.end, part.begin + first + band_height)};
}

}  // namespace

std::vector<double> Layout::zeros() const {
  std::vector<double> x;
  x.reserve(size());
  hpc::prefer_huge_pages(x.data(), size() * sizeof(double));
  x.resize(size());
  return x;
}

std::vector<double> Layout::projector(std::size_t state) const {
  std::vector<double> x = zeros();
  if (map_.holds(state)) x[index(state, state)] = 1;
  return x;
}

std::vector<double> Layout::diagonal(std::span<const double> x) const {
  std::vector<double> values(dimension());
  for (std::size_t row = rows().begin; row < rows().end; ++row) values[row] = x[index(row, row)];
  team().sum(values);
  return values;
}

void Layout::clear_above_diagonal(std::span<double> x) const {
  for (std::size_t row = rows().begin; row < rows().end; ++row) {
    std::ranges::fill(x.subspan(index(row, row) + 1, dimension() - row - 1), 0);
  }
}

// Eight rows are read side by side, so that each cache line above the diagonal is written once.
void Layout::mirror_lower_triangle(std::span<double> x, int threads) const {
  constexpr std::size_t height = 8;
  const std::size_t order = dimension();
  double* const data = x.data();
#pragma omp parallel for schedule(dynamic, 4) num_threads(threads) if (order > 8 * band_height)
  for (std::size_t top = 0; top < order; top += height) {
    const std::size_t end = std::min(top + height, order);
    const std::size_t whole = end - top == height ? top : 0;
    for (std::size_t column = 0; column < whole; ++column) {
      __builtin_prefetch(data + (column + height) * order + top + height - 1, 1);
      for (std::size_t k = 0; k < height; ++k)
        data[column * order + top + k] = data[(top + k) * order + column];
    }
    for (std::size_t row = top; row < end; ++row) {
      for (std::size_t column = whole; column < row; ++column)
        data[column * order + row] = data[row * order + column];
    }
  }
}

void Layout::add_transpose(std::span<const double> x, double scale, double keep,
                           std::span<double> y, int threads) const {
  const std::size_t tallest = map_.longest_part();
  std::vector<double> sent;
  std::vector<double> received;
  for (int distance = 0; distance < team().size(); ++distance) {
    const int taker = (team().rank() + distance) % team().size();
    const int giver = (team().rank() - distance + team().size()) % team().size();
    const hpc::Range columns = map_.part(taker);
    for (std::size_t first = 0; first < tallest; first += band_height) {
      const hpc::Range given = band_of(rows(), first);
      const hpc::Range taken = band_of(map_.part(giver), first);
      sent.clear();
      for (std::size_t row = given.begin; row < given.end; ++row) {
        const auto piece = x.subspan(index(row, columns.begin), columns.size());
        sent.insert(sent.end(), piece.begin(), piece.end());
      }
      if (distance == 0) {
        received.swap(sent);
      } else {
        received.resize(taken.size() * rows().size());
        MPI_Sendrecv(sent.data(), static_cast<int>(sent.size()), MPI_DOUBLE, taker, 0,
                     received.data(), static_cast<int>(received.size()), MPI_DOUBLE, giver, 0,
                     team().comm(), MPI_STATUS_IGNORE);
      }
#pragma omp parallel for num_threads(threads) if (rows().size() > 8 * band_height)
      for (std::size_t row = 0; row < rows().size(); ++row) {
        double* const out = &y[row * dimension()] + taken.begin;
        for (std::size_t k = 0; k < taken.size(); ++k) {
          out[k] = scale * received[k * rows().size() + row] + (keep == 0 ? 0 : keep * out[k]);
        }
      }
    }
  }
}

}  // namespace misca::linalg
