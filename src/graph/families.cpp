#include "graph/families.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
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

/// The side of the square lattice whose filling comes nearest to the recipe's.
double kings_side(const Recipe& recipe) {
  return std::max(std::round(std::sqrt(recipe.n / recipe.filling)), std::ceil(std::sqrt(recipe.n)));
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
  return {"connected", "gnm", "gnp", "regular", "unit-disk", "kings"};
}

std::optional<std::string> why_impossible(const Recipe& recipe) {
  if (recipe.n == 0) return "a graph needs a vertex";
  if (recipe.family != "kings") return why_no_such_degree(recipe);
  if (recipe.filling >= 1e-9 && recipe.filling <= 1) return {};
  return fmt::format("the filling must be from 1e-9 to 1, not {}", recipe.filling);
}

double expected_edges(const Recipe& recipe) {
  if (recipe.family == "gnp") return recipe.n * recipe.k / 2;
  if (recipe.family != "kings") return rounded_edges(recipe);
  if (recipe.n < 2) return 0;
  const double side = kings_side(recipe);
  const double sites = side * side;
  const double moves = 2 * (side - 1) * (2 * side - 1);
  return moves * (recipe.n / sites) * ((recipe.n - 1) / (sites - 1));
}

Instance random_graph(const Recipe& recipe) {
  if (const auto why = why_impossible(recipe)) throw InputError(*why);
  if (recipe.n > max_vertices || expected_edges(recipe) > max_edges) {
    throw InputError(
        fmt::format("a graph may have at most {} vertices and {} edges", max_vertices, max_edges));
  }
  const auto& [family, n, k, filling, instance, seed] = recipe;
  hpc::RandomStream random(
      base::hash_of(seed, std::string_view(family), n, family == "kings" ? filling : k), instance);
  if (family == "kings") return random_kings(n, kings_side(recipe), random);
  if (family == "gnp") return {random_gnp(n, n > 1 ? k / (n - 1) : 0, random)};
  if (family == "regular") return {random_regular(n, k, random)};
  const auto edges = static_cast<std::uint64_t>(rounded_edges(recipe));
  if (family == "connected") return {random_connected(n, edges, random)};
  if (family == "gnm") return {random_gnm(n, edges, random)};
  if (family == "unit-disk") return random_unit_disk(n, edges, random);
  throw InputError(fmt::format("there is no family of graphs named {}", family));
}

}  // namespace misca::graph
