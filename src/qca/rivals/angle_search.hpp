#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <tuple>
#include <vector>

// The search for the angles θ₁, γ₁, θ₂, …, θ_p of QAOA, by NLopt's L-BFGS from a few starts.
namespace misca::qca::rivals {

struct Evaluation {
  std::vector<double> angles;
  double value = 0;  ///< To be maximised, and of order 1.
  std::vector<double> gradient;

  auto fields() { return std::tie(angles, value, gradient); }
};

/// Random starts at each depth, besides the planned ones.
struct Restarts {
  std::uint64_t count = 0;
  std::uint64_t seed = 0;
};

using Objective = std::function<Evaluation(std::span<const double> angles)>;

Evaluation best_single_layer(const Objective& objective, double mean_degree);

/// With one more layer than `shallower`, and no worse.
Evaluation best_deeper(const Objective& objective, const Evaluation& shallower,
                       const Restarts& restarts);

}  // namespace misca::qca::rivals
