#include "qca/methods/liouvillian/layout.hpp"

#include <algorithm>

#include "hpc/memory.hpp"

namespace misca::qca::liouvillian {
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
  if (holds(state)) x[index(state, state)] = 1;
  return x;
}

std::vector<double> Layout::diagonal(std::span<const double> x) const {
  std::vector<double> values(dimension_);
  for (std::size_t row = rows_.begin; row < rows_.end; ++row) values[row] = x[index(row, row)];
  team_.sum(values);
  return values;
}

std::vector<double> Layout::gather(std::span<const double> x) const {
  std::vector<double> whole(dimension_ * dimension_);
  std::ranges::copy(x, whole.data() + offset());
  team_.sum(whole);
  return whole;
}

void Layout::clear_above_diagonal(std::span<double> x) const {
  for (std::size_t row = rows_.begin; row < rows_.end; ++row) {
    std::ranges::fill(x.subspan(index(row, row) + 1, dimension_ - row - 1), 0);
  }
}

void Layout::add_transpose(std::span<const double> x, double scale, double keep,
                           std::span<double> y, int threads) const {
  const std::size_t tallest = team_.part(dimension_, 0).size();
  std::vector<double> sent;
  std::vector<double> received;
  for (int distance = 0; distance < team_.size(); ++distance) {
    const int taker = (team_.rank() + distance) % team_.size();
    const int giver = (team_.rank() - distance + team_.size()) % team_.size();
    const hpc::Range columns = team_.part(dimension_, taker);
    for (std::size_t first = 0; first < tallest; first += band_height) {
      const hpc::Range given = band_of(rows_, first);
      const hpc::Range taken = band_of(team_.part(dimension_, giver), first);
      sent.clear();
      for (std::size_t row = given.begin; row < given.end; ++row) {
        const auto piece = x.subspan(index(row, columns.begin), columns.size());
        sent.insert(sent.end(), piece.begin(), piece.end());
      }
      if (distance == 0) {
        received.swap(sent);
      } else {
        received.resize(taken.size() * rows_.size());
        MPI_Sendrecv(sent.data(), static_cast<int>(sent.size()), MPI_DOUBLE, taker, 0,
                     received.data(), static_cast<int>(received.size()), MPI_DOUBLE, giver, 0,
                     team_.comm(), MPI_STATUS_IGNORE);
      }
#pragma omp parallel for num_threads(threads) if (rows_.size() > 8 * band_height)
      for (std::size_t row = 0; row < rows_.size(); ++row) {
        double* const out = &y[row * dimension_] + taken.begin;
        for (std::size_t k = 0; k < taken.size(); ++k) {
          out[k] = scale * received[k * rows_.size() + row] + (keep == 0 ? 0 : keep * out[k]);
        }
      }
    }
  }
}

}  // namespace misca::qca::liouvillian
