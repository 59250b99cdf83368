#include "graph/families.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
#include "graph/lattices.hpp"
#include "graph/limits.hpp"
#include "graph/random/generators.hpp"
#include "graph/random/subsets.hpp"
#include "misca/errors.hpp"

namespace misca::graph {
namespace {

/// round(Nk/2), with a half rounded up even where k, such as 2.3, is stored a little too small.
double rounded_edges(const Recipe& recipe) {
  return std::round(recipe.n * recipe.k / 2 * (1 + 1e-14));
}

/// The cells along each side of the lattice whose filling comes nearest to the recipe's.
double lattice_side(const Lattice& lattice, const Recipe& recipe) {
  const double cells = static_cast<double>(recipe.n) / lattice.basis.size();
  return std::max(std::round(std::sqrt(cells / recipe.filling)), std::ceil(std::sqrt(cells)));
}

std::optional<std::string> why_no_such_degree(const Recipe& recipe) {
  const auto& [family, n, k, filling, instance, seed] = recipe;
  if (!(k >= 0)) return "the mean degree cannot be negative";
  const double edges = expected_edges(recipe);
  if (edges > static_cast<double>(pair_count(n))) {
    return fmt::format("{} vertices allow a mean degree of at most {}, not {}", n, n - 1, k);
  }
  if (family == "connected" && edges < n - 1) {
    return fmt::format("it takes {} edges to connect {} vertices, and k = {} gives {}", n - 1, n, k,
                       edges);
  }
  if (family == "regular" && (k != std::floor(k) || std::fmod(n * k, 2) != 0)) {
    return fmt::format("a regular graph needs a whole k and an even N·k, not N = {}, k = {}", n, k);
  }
  return {};
}

}  // namespace

std::vector<std::string> family_names() {
  return {"connected", "gnm",        "gnp",       "regular", "unit-disk",
          "kings",     "triangular", "honeycomb", "kagome"};
}

std::optional<std::string> why_impossible(const Recipe& recipe) {
  if (recipe.n == 0) return "a graph needs a vertex";
  if (lattice_named(recipe.family) == nullptr) return why_no_such_degree(recipe);
  if (recipe.filling >= 1e-9 && recipe.filling <= 1) return {};
  return fmt::format("the filling must be from 1e-9 to 1, not {}", recipe.filling);
}

double expected_edges(const Recipe& recipe) {
  if (recipe.family == "gnp") return recipe.n * recipe.k / 2;
  const Lattice* lattice = lattice_named(recipe.family);
  if (lattice == nullptr) return rounded_edges(recipe);
  if (recipe.n < 2) return 0;
  const double side = lattice_side(*lattice, recipe);
  const double sites = side * side * lattice->basis.size();
  return lattice->edges(side, side) * (recipe.n / sites) * ((recipe.n - 1) / (sites - 1));
}

Instance random_graph(const Recipe& recipe) {
  if (const auto why = why_impossible(recipe)) throw InputError(*why);
  if (recipe.n > max_vertices || expected_edges(recipe) > max_edges) {
    throw InputError(
        fmt::format("a graph may have at most {} vertices and {} edges", max_vertices, max_edges));
  }
  const auto& [family, n, k, filling, instance, seed] = recipe;
  const Lattice* lattice = lattice_named(family);
  hpc::RandomStream random(
      base::hash_of(seed, std::string_view(family), n, lattice != nullptr ? filling : k), instance);
  if (lattice != nullptr) {
    const auto side = static_cast<std::uint64_t>(lattice_side(*lattice, recipe));
    return lattice->occupy(random_superset({}, n, side * side * lattice->basis.size(), random),
                           side);
  }
  if (family == "gnp") return {random_gnp(n, n > 1 ? k / (n - 1) : 0, random)};
  if (family == "regular") return {random_regular(n, k, random)};
  const auto edges = static_cast<std::uint64_t>(rounded_edges(recipe));
  if (family == "connected") return {random_connected(n, edges, random)};
  if (family == "gnm") return {random_gnm(n, edges, random)};
  if (family == "unit-disk") return random_unit_disk(n, edges, random);
  throw InputError(fmt::format("there is no family of graphs named {}", family));
}

}  // namespace misca::graph
