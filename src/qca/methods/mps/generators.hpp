#pragma once

#include <cstdint>
#include <vector>

#include "linalg/tensor/terms.hpp"
#include "qca/methods/mps/sites.hpp"

// The equations of motion as sums of products over the sites, in the real gauge of qca::Drive.
namespace misca::qca::mps {

using Terms = std::vector<tensor::Term>;

/// What a state holds. The letter of an element (a, b) of ρ is 2aᵢ + bᵢ.
enum class Holds : std::uint8_t { populations, elements };

/// Keeps the diagonal of ρ.
inline const tensor::SiteOperator measurement{{0, 0}, {3, 3}};
/// Makes populations the diagonal of ρ.
inline const tensor::SiteOperator as_diagonal{{0, 0}, {3, 1}};

/// 𝓛₁. Only a start that is not independent gets the jumps that resolve conflicts.
Terms dissipation_terms(const Sites& sites, Holds holds, bool conflicts = true);

Terms noise_terms(const Sites& sites, const Noise& noise, Holds holds);

/// K = −iH, on wave functions.
Terms drive_terms(const Sites& sites, const Driver& driver);

/// ρ → Kρ + ρKᵀ.
Terms on_both_sides(const Terms& terms);

Terms operator+(Terms first, const Terms& second);

/// An upper bound on the norm of the sum.
double norm_bound(const Terms& terms);

/// The largest rate of the driver on one vertex or edge.
double fastest_rate(const Driver& driver);

}  // namespace misca::qca::mps
