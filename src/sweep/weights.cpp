#include "sweep/weights.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/hash.hpp"
#include "base/text.hpp"
#include "graph/operations.hpp"
#include "hpc/random.hpp"
#include "misca/errors.hpp"

namespace misca::sweep {
namespace {

constexpr std::string_view weight_forms = "file, random:LOW:HIGH, or a list such as 1,9,1";

WeightRequest parse_random_weights(std::string_view text) {
  constexpr double highest = 1e15;  // A double holds every whole number up to here.
  const std::vector<std::string_view> parts = base::split(text, ':');
  const auto whole = [&](std::size_t i) {
    const double value = parts.size() == 3 ? base::parse_real(parts[i]).value_or(0) : 0;
    return value == std::floor(value) ? value : 0;
  };
  if (whole(1) < 1 || whole(2) < whole(1) || whole(2) > highest) {
    throw InputError(
        fmt::format("'{:.60}' is not random:LOW:HIGH with whole numbers 1 <= LOW <= HIGH <= {:g}",
                    text, highest));
  }
  return {.low = static_cast<std::uint64_t>(whole(1)),
          .high = static_cast<std::uint64_t>(whole(2))};
}

}  // namespace

void WeightRequest::apply(graph::Instance& instance, std::uint64_t seed) const {
  if (!supplies() || instance.graph.size() == 0) return;
  instance.weights = list;
  hpc::RandomStream random(
      base::hash_of(seed, graph::fingerprint(instance.graph), std::string_view("weights")), 0);
  while (low > 0 && instance.weights.size() < instance.graph.size()) {
    instance.weights.push_back(static_cast<double>(low + random.below(high - low + 1)));
  }
}

WeightRequest parse_weights(std::string_view text) {
  const std::string word = base::lower(base::trim(text));
  if (word == "file") return {.from_file = true};
  if (word.starts_with("random")) return parse_random_weights(word);
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  WeightRequest request;
  for (const std::string_view item : base::split(text, ',')) {
    const std::optional<double> weight = base::parse_real(item);
    if (!weight) {
      throw InputError(
          fmt::format("the weight of vertex {}, '{:.60}', is not a number. It takes {}",
                      request.list.size(), item, weight_forms));
    }
    request.list.push_back(*weight);
  }
  check_weights(request.list, request.list.size(), "");
  return request;
}

void check_weights(std::span<const double> weights, Vertex n, std::string_view graph_name) {
  if (weights.size() != n) {
    throw InputError(fmt::format(
        "there {} {}, but {} has {} {}: {}", weights.size() == 1 ? "is" : "are",
        base::counted(weights.size(), "weight"), graph_name, n, n == 1 ? "vertex" : "vertices",
        weights.size() < n ? fmt::format("vertex {} has none", weights.size())
                           : fmt::format("there is no vertex {}", n)));
  }
  double total = 0;
  for (Vertex v = 0; v < n; ++v) {
    total += weights[v];
    if (weights[v] > 0 && std::isfinite(total)) continue;
    throw InputError(
        fmt::format("the weight of vertex {} is {}, but {}", v, weights[v],
                    weights[v] > 0 ? "their sum must be finite" : "it must be above 0"));
  }
}

}  // namespace misca::sweep
