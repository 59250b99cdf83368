#pragma once

#include <cmath>
#include <limits>

namespace misca::pca {

/// The leading term, coefficient·q^power, of a function of q = 1 − p that is positive as q → 0, or
/// else is zero. Sums, products and quotients of such functions cancel nothing, so their leading
/// terms follow exactly from these.
struct LeadingTerm {
  /// Powers are sums of weights w̃, and two that differ by less than this differ only by rounding.
  static constexpr double rounding = 1e-11;

  double coefficient = 0;
  double power = 0;

  /// As q → 0.
  double limit() const {
    if (coefficient == 0 || power > rounding) return 0;
    return power < -rounding ? std::numeric_limits<double>::infinity() : coefficient;
  }

  LeadingTerm& operator+=(const LeadingTerm& other) {
    if (other.coefficient == 0) return *this;
    if (coefficient == 0 || other.power < power - rounding) {
      *this = other;
    } else if (other.power <= power + rounding) {
      coefficient += other.coefficient;
    }
    return *this;
  }
  friend LeadingTerm operator*(const LeadingTerm& a, const LeadingTerm& b) {
    return {a.coefficient * b.coefficient, a.power + b.power};
  }
  friend LeadingTerm operator/(const LeadingTerm& a, const LeadingTerm& b) {
    return {a.coefficient / b.coefficient, a.power - b.power};
  }

  /// For all small q. Neither may be zero.
  friend bool operator<(const LeadingTerm& a, const LeadingTerm& b) {
    return std::abs(a.power - b.power) > rounding ? a.power > b.power
                                                  : a.coefficient < b.coefficient;
  }
};

inline bool is_zero(const LeadingTerm& term) { return term.coefficient == 0; }
inline bool is_zero(long double value) { return value == 0; }

}  // namespace misca::pca
