#include "linalg/precise_arnoldi.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace misca::linalg {

PreciseArnoldi::PreciseArnoldi(const PreciseOperator& map, PreciseVector first,
                               std::size_t capacity, const hpc::Context& context)
    : map_(map),
      context_(context),
      capacity_(std::min(capacity, map.dimension)),
      beta_(append(std::move(first))),
      stationary_(beta_) {}

DoubleDouble PreciseArnoldi::append(PreciseVector next) {
  const DoubleDouble length = sqrt(dot(next, next));
  if (length.high > 0) {
    for (DoubleDouble& element : next) element /= length;
  }
  vectors_.push_back(std::move(next));
  return length;
}

bool PreciseArnoldi::extend() {
  const DoubleDouble remainder = columns_.empty() ? beta_ : columns_.back().back();
  if (size() == capacity_ || remainder.high <= rounding()) return false;
  context_.poll();
  PreciseVector next = map_.apply(vectors_.back());
  PreciseVector column(vectors_.size());
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t j = 0; j < vectors_.size(); ++j) {
      const DoubleDouble overlap = dot(vectors_[j], next);
      add_multiple(-overlap, vectors_[j], next);
      column[j] += overlap;
    }
  }
  column.push_back(append(std::move(next)));
  stationary_.add_column(column);
  columns_.push_back(std::move(column));
  context_.progress(std::nan(""), fmt::format("Krylov vector {} in 32 digits", size()));
  return true;
}

std::vector<double> PreciseArnoldi::combine(const PreciseVector& y) const {
  PreciseVector sum(map_.dimension);
  for (std::size_t j = 0; j < y.size(); ++j) add_multiple(y[j], vectors_[j], sum);
  return own_part(sum);
}

std::vector<double> PreciseArnoldi::own_part(const PreciseVector& whole) const {
  const hpc::Range part = context_.team.part(map_.dimension);
  std::vector<double> values(part.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = whole[part.begin + i].high;
  return values;
}

}  // namespace misca::linalg
