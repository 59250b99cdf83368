#include "linalg/krylov_stepper.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>

namespace misca::linalg {

KrylovStepper::KrylovStepper(const Arnoldi& arnoldi) : remainder_(arnoldi.beta()) {
  const std::size_t k = arnoldi.size();
  if (k == 0) return;
  Leap& one = leaps_.emplace_back(Leap{std::vector<double>(k * k), std::vector<double>(k)});
  for (std::size_t j = 0; j < k; ++j) {
    std::copy_n(arnoldi.column(j).begin(), std::min(j + 2, k), &one.change[j * k]);
  }
  one.shift[0] = arnoldi.beta();
  remainder_ = arnoldi.column(k - 1).back();
}

KrylovStepper::KrylovStepper(const PreciseArnoldi& arnoldi) : remainder_(arnoldi.beta().high) {
  const std::size_t k = arnoldi.size();
  if (k == 0) return;
  for (std::size_t j = 0; j < k; ++j) precise_.emplace_back(arnoldi.column(j)).resize(k);
  precise_.emplace_back(k)[0] = arnoldi.beta();
  leaps_.push_back(rounded_leap());
  remainder_ = arnoldi.column(k - 1).back().high;
}

KrylovStepper::Leap KrylovStepper::rounded_leap() const {
  Leap leap;
  for (const PreciseVector& column : precise_) {
    for (const DoubleDouble element : column)
      (&column == &precise_.back() ? leap.shift : leap.change).push_back(element.high);
  }
  return leap;
}

void KrylovStepper::add_leap() {
  if (precise_.empty()) return leaps_.push_back(leaps_.back().twice());
  std::vector<PreciseVector> doubled = precise_;
  for (std::size_t j = 0; j < doubled.size(); ++j) {
    add_multiple(1, precise_[j], doubled[j]);
    for (std::size_t i = 0; i < precise_[j].size(); ++i)
      add_multiple(precise_[j][i], precise_[i], doubled[j]);
  }
  precise_ = std::move(doubled);
  leaps_.push_back(rounded_leap());
}

void KrylovStepper::Leap::apply(std::vector<double>& y) const {
  const auto k = static_cast<int>(y.size());
  std::vector<double> step = shift;
  cblas_dgemv(CblasColMajor, CblasNoTrans, k, k, 1, change.data(), k, y.data(), 1, 1, step.data(),
              1);
  for (int i = 0; i < k; ++i) y[i] += step[i];
}

KrylovStepper::Leap KrylovStepper::Leap::twice() const {
  const auto k = static_cast<int>(shift.size());
  Leap doubled = *this;
  apply(doubled.shift);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, k, k, k, 1, change.data(), k,
              change.data(), k, 2, doubled.change.data(), k);
  return doubled;
}

void KrylovStepper::advance(std::vector<double>& y, std::uint64_t steps) {
  if (y.empty()) return;
  for (std::size_t level = 0; steps != 0; ++level, steps /= 2) {
    if (level == leaps_.size()) add_leap();
    if (steps % 2 == 1) leaps_[level].apply(y);
  }
}

double KrylovStepper::defect(const std::vector<double>& y) const {
  return y.empty() ? remainder_ : remainder_ * std::abs(y.back());
}

}  // namespace misca::linalg
