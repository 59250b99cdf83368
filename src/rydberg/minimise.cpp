#include "rydberg/minimise.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

namespace misca::rydberg {
namespace {

using Reals = std::vector<double>;

double dot_of(const Reals& a, const Reals& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// a + factor·b
Reals plus_times(Reals a, double factor, const Reals& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
  return a;
}

struct Secant {
  Reals step;
  Reals gradient_change;
  double curvature;
};

/// The inverse Hessian that the secants imply, newest first, times the gradient.
Reals newton_step(const std::deque<Secant>& secants, Reals step) {
  Reals weights;
  for (const Secant& secant : secants) {
    weights.push_back(dot_of(secant.step, step) / secant.curvature);
    step = plus_times(std::move(step), -weights.back(), secant.gradient_change);
  }
  const double scale = secants.empty() ? 0.1
                                       : secants[0].curvature / dot_of(secants[0].gradient_change,
                                                                       secants[0].gradient_change);
  for (double& entry : step) entry *= scale;
  for (std::size_t i = secants.size(); i-- > 0;) {
    const double weight = dot_of(secants[i].gradient_change, step) / secants[i].curvature;
    step = plus_times(std::move(step), weights[i] - weight, secants[i].step);
  }
  return step;
}

}  // namespace

double minimise_smooth(const SmoothFunction& function, Reals& point, double tolerance,
                       int iterations) {
  Reals gradient(point.size());
  double value = function(point, gradient);
  std::deque<Secant> secants;
  const auto steep = [&](double slope) { return std::abs(slope) > tolerance; };
  for (int i = 0; i < iterations && std::ranges::any_of(gradient, steep); ++i) {
    const Reals step = newton_step(secants, gradient);
    const double slope = dot_of(step, gradient);
    Reals next;
    Reals next_gradient(point.size());
    double next_value = 0;
    for (double length = 1;; length /= 3) {
      if (length < 1e-9) return value;
      next = plus_times(point, -length, step);
      next_value = function(next, next_gradient);
      if (next_value <= value - 1e-4 * length * slope) break;
    }
    Secant secant{plus_times(next, -1, point), plus_times(next_gradient, -1, gradient), 0};
    secant.curvature = dot_of(secant.step, secant.gradient_change);
    if (secant.curvature > 1e-24) secants.push_front(std::move(secant));
    if (secants.size() > 6) secants.pop_back();
    point = std::move(next);
    gradient = std::move(next_gradient);
    value = next_value;
  }
  return value;
}

double minimise_rough(const std::function<double(std::span<const double>)>& function, Reals& point,
                      double step, int evaluations) {
  using Corner = std::pair<double, Reals>;
  const auto corner_at = [&](const Reals& place) {
    --evaluations;
    return Corner(function(place), place);
  };
  const auto between = [&](const Reals& from, const Reals& to, double share) {
    return corner_at(plus_times(from, share, plus_times(to, -1, from)));
  };
  const std::size_t size = point.size();
  std::vector<Corner> simplex{corner_at(point)};
  for (std::size_t i = 0; i < size; ++i) {
    Reals place = point;
    place[i] += step;
    simplex.push_back(corner_at(place));
  }
  std::ranges::sort(simplex);
  while (evaluations > 0 && simplex.back().first - simplex[0].first > 1e-8) {
    Reals centre(size);
    for (std::size_t i = 0; i < size; ++i) {
      centre = plus_times(std::move(centre), 1.0 / size, simplex[i].second);
    }
    Corner& worst = simplex.back();
    Corner trial = between(centre, worst.second, -1);
    if (trial.first < simplex[0].first) {
      trial = std::min(trial, between(centre, worst.second, -2));
    } else if (trial.first >= simplex[size - 1].first) {
      trial = between(centre, std::min(trial, worst).second, 0.5);
    }
    if (trial.first < worst.first) {
      worst = std::move(trial);
    } else {
      for (std::size_t i = 1; i <= size; ++i) {
        simplex[i] = between(simplex[0].second, simplex[i].second, 0.5);
      }
    }
    std::ranges::sort(simplex);
  }
  point = simplex[0].second;
  return simplex[0].first;
}

}  // namespace misca::rydberg
