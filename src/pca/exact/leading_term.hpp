#pragma once

#include <limits>

namespace misca::pca {

/// The leading term, coefficient·q^power, of a function of q = 1 − p that is positive as q → 0, or
/// else is zero. Sums, products and quotients of such functions cancel nothing, so their leading
/// terms follow exactly from these.
struct LeadingTerm {
  double coefficient = 0;
  int power = 0;

  /// As q → 0.
  double limit() const {
    if (coefficient == 0 || power > 0) return 0;
    return power < 0 ? std::numeric_limits<double>::infinity() : coefficient;
  }

  LeadingTerm& operator+=(const LeadingTerm& other) {
    if (other.coefficient == 0) return *this;
    if (coefficient == 0 || other.power < power) {
      *this = other;
    } else if (other.power == power) {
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
    return a.power != b.power ? a.power > b.power : a.coefficient < b.coefficient;
  }
};

inline bool is_zero(const LeadingTerm& term) { return term.coefficient == 0; }
inline bool is_zero(long double value) { return value == 0; }

}  // namespace misca::pca
