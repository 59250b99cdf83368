#include "linalg/arnoldi.hpp"

#include <cblas.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace misca::linalg {

Arnoldi::Arnoldi(Operator map, std::vector<double> first, std::size_t capacity,
                 const hpc::Context& context, std::string_view name)
    : map_(std::move(map)),
      context_(context),
      checkpoint_(context, name),
      part_(context.team.part(map_.dimension)),
      capacity_(std::min<std::uint64_t>(capacity, map_.dimension)),
      beta_(norm(first)),
      rounding_(map_.rounding),
      stationary_(beta_),
      width_(checkpoint_.saved_length() / map_.dimension),
      vectors_(part_.size() * width_) {
  if (!checkpoint_.restore(columns_, {vectors_, part_.begin * width_})) store(0, first, beta_);
}

// The vector is scaled first, since the squares of a tiny one may underflow.
double Arnoldi::norm(std::span<const double> part) const {
  const double local = cblas_dnrm2(static_cast<int>(part.size()), part.data(), 1);
  const double largest = context_.team.max(local);
  return largest > 0 ? largest * std::sqrt(context_.team.sum(std::pow(local / largest, 2))) : 0;
}

void Arnoldi::store(std::size_t j, std::span<const double> part, double length) {
  if (j == width_) {
    const std::size_t wider =
        std::min(width_ + std::max<std::size_t>(16, width_ / 4), capacity_ + 1);
    std::vector<double> moved(part_.size() * wider);
    for (std::size_t i = 0; i < part_.size(); ++i) {
      std::copy_n(vectors_.data() + i * width_, width_, &moved[i * wider]);
    }
    vectors_.swap(moved);
    width_ = wider;
  }
  if (length == 0) return;
  for (std::size_t i = 0; i < part_.size(); ++i) vectors_[i * width_ + j] = part[i] / length;
}

std::vector<double> Arnoldi::vector(std::size_t j) const {
  std::vector<double> part(part_.size());
  for (std::size_t i = 0; i < part.size(); ++i) part[i] = vectors_[i * width_ + j];
  return part;
}

std::vector<double> Arnoldi::combine(std::span<const double> y) const {
  std::vector<double> part(part_.size());
  cblas_dgemv(CblasRowMajor, CblasNoTrans, static_cast<int>(part.size()),
              static_cast<int>(y.size()), 1, vectors_.data(), static_cast<int>(width_), y.data(), 1,
              0, part.data(), 1);
  return part;
}

// Classical Gram–Schmidt, twice over, needs only two sums over the team.
void Arnoldi::compute_column() {
  const std::size_t known = columns_.size() + 1;
  std::vector<double> next = map_.apply(vector(known - 1));
  std::vector<double> column(known);
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<double> overlaps(known);
    cblas_dgemv(CblasRowMajor, CblasTrans, static_cast<int>(next.size()), static_cast<int>(known),
                1, vectors_.data(), static_cast<int>(width_), next.data(), 1, 0, overlaps.data(),
                1);
    context_.team.sum(overlaps);
    const std::vector<double> projection = combine(overlaps);
    for (std::size_t i = 0; i < next.size(); ++i) next[i] -= projection[i];
    for (std::size_t j = 0; j < known; ++j) column[j] += overlaps[j];
  }
  column.push_back(norm(next));
  store(known, next, column.back());
  columns_.push_back(std::move(column));
  checkpoint_.offer(columns_, {vectors_, part_.begin * width_});
}

bool Arnoldi::extend() {
  const double remainder = size_ == 0 ? beta_ : columns_[size_ - 1].back();
  if (size_ == capacity_ || remainder <= rounding_) return false;
  if (size_ == columns_.size()) compute_column();
  const std::vector<double>& added = columns_[size_++];
  stationary_.add_column(added);
  rounding_ = std::max(rounding_, 4 * std::numeric_limits<double>::epsilon() *
                                      cblas_dnrm2(static_cast<int>(added.size()), added.data(), 1));
  context_.progress(std::nan(""), fmt::format("Krylov vector {}, residual {:.0e}", size_,
                                              stationary_.residual() / beta_));
  return true;
}

}  // namespace misca::linalg
