#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/layout.hpp"

// Matrices in a Layout, taken as vectors. What takes a layout is collective.
namespace misca::linalg {

double dot(const Layout& layout, std::span<const double> x, std::span<const double> y);
double norm(const Layout& layout, std::span<const double> x);

/// y ← y + weight · x.
void add_multiple(double weight, std::span<const double> x, std::span<double> y);

/// Scales x to norm 1, unless it is 0, and returns the norm that it had.
double normalise(const Layout& layout, std::span<double> x);

/// Independent elements of mean 0 and variance 1, which depend on the key and not on the ranks.
std::vector<double> random_matrix(const Layout& layout, std::uint64_t key);

}  // namespace misca::linalg
