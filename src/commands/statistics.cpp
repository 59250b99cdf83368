#include "commands/statistics.hpp"

#include <fmt/format.h>

#include "commands/lists.hpp"
#include "hpc/sampling_error.hpp"
#include "misca/errors.hpp"
#include "qca/protocol.hpp"

namespace misca::commands {
namespace {

constexpr double most_shots = 1e6;
constexpr double most_shot_bits = 5e7;
constexpr Vertex most_correlated_vertices = 2000;

void check_readout(Vertex vertices, const qca::Readout& readout) {
  if (static_cast<double>(readout.shots) * vertices > most_shot_bits) {
    throw InputError(fmt::format("with {} vertices a row holds no more than {} --shots", vertices,
                                 static_cast<std::uint64_t>(most_shot_bits / vertices)));
  }
  if (readout.correlations && vertices > most_correlated_vertices) {
    throw InputError(fmt::format("--correlations takes up to {} vertices, and the graph has {}",
                                 most_correlated_vertices, vertices));
  }
}

/// Empty for exact probabilities.
std::vector<double> frequency_errors(const std::vector<double>& shares, std::uint64_t samples) {
  std::vector<double> errors;
  const auto runs = static_cast<double>(samples);
  for (std::size_t i = 0; samples > 0 && i < shares.size(); ++i)
    errors.push_back(hpc::sampled_share(shares[i] * runs, runs).error);
  return errors;
}

void store_sizes(const qca::Statistics& statistics, store::Row& row) {
  std::vector<std::int64_t> sizes;
  std::vector<double> probabilities;
  for (std::size_t size = 0; size < statistics.sizes.size(); ++size) {
    if (!(statistics.sizes[size] > 0)) continue;
    sizes.push_back(static_cast<std::int64_t>(size));
    probabilities.push_back(statistics.sizes[size]);
  }
  row.set_series("sizes/size", std::move(sizes));
  row.set_series("sizes/probability_err", frequency_errors(probabilities, statistics.samples));
  row.set_series("sizes/probability", std::move(probabilities));
}

void store_shots(const problem::Problem& problem, const std::optional<problem::Optimum>& optimum,
                 qca::Shots shots, store::Row& row) {
  std::vector<std::uint8_t> best;
  for (std::size_t k = 0; optimum && k < shots.bits.size(); ++k) {
    const std::vector<Vertex> set = qca::occupied_vertices(shots.bits[k], problem.size());
    const bool is_best =
        optimum->attained_by(problem.weight_of(set)) && qca::is_independent(problem.graph(), set);
    best.push_back(is_best ? 1 : 0);
  }
  row.set_series("shots/bits", std::move(shots.bits));
  row.set_series("shots/count", std::move(shots.counts));
  row.set_series("shots/best", std::move(best));
}

std::vector<store::Series> statistics_series() {
  using store::Element;
  return {{"vertices/density", Element::real,
           "The probability that each vertex is occupied, when p_mis holds."},
          {"vertices/density_err", Element::real, "Its standard error, if it is sampled."},
          {"correlations", Element::real,
           "With --correlations, the probability that vertices i and j are both occupied, at "
           "i*n + j."},
          {"sizes/size", Element::integer, "The numbers of occupied vertices that occur."},
          {"sizes/probability", Element::real, "The probability of each."},
          {"sizes/probability_err", Element::real, "Its standard error, if it is sampled."},
          {"shots/bits", Element::text,
           "The configurations that --shots drew, the most frequent first. Character i is vertex "
           "i."},
          {"shots/count", Element::integer, "How often each was drawn."},
          {"shots/best", Element::byte,
           "1 for a maximum independent set, else 0. Empty if the optimum is unknown."}};
}

}  // namespace

void add_statistics(sweep::Command& command) {
  using sweep::Type;
  command.options.push_back(
      {.name = "shots",
       .type = Type::count,
       .help = "Measure the configuration so many times, as an experiment would, and store the "
               "counts. A method that samples makes at least as many runs.",
       .bounds = {1, most_shots},
       .in_table = false});
  command.options.push_back({.name = "correlations",
                             .type = Type::flag,
                             .help = "Store the mean of n_i n_j for all pairs of vertices.",
                             .in_table = false});
  command.columns.push_back(
      {"purity", store::Kind::real, "Tr rho^2 when p_mis holds; empty if it is sampled."});
  command.columns.push_back({"coherence", store::Kind::real,
                             "The part of purity that is off the diagonal: the sum of |rho_ab|^2 "
                             "over different configurations a and b.",
                             "", false});
  append(command.series, statistics_series());
  command.plan = [plan = std::move(command.plan)](const sweep::Preview& preview,
                                                  const sweep::Parameters& parameters) {
    check_readout(preview.n, readout_of(parameters));
    return plan(preview, parameters);
  };
}

qca::Readout readout_of(const sweep::Parameters& parameters) {
  return {parameters.has("shots") ? parameters.count("shots") : 0, parameters.flag("correlations")};
}

qca::Readout readout_of(const sweep::Job& job) {
  qca::Readout readout = readout_of(job.parameters);
  readout.seed = job.seed;
  for (const store::Cell& value : job.parameters.values()) {
    if (const double* real = std::get_if<double>(&value); real != nullptr)
      readout.seed = base::mix(readout.seed, *real);
  }
  return readout;
}

void store_statistics(const problem::Problem& problem,
                      const std::optional<problem::Optimum>& optimum, qca::Statistics statistics,
                      store::Row& row) {
  if (statistics.purity > 1) statistics.purity = 1;  // Within the error of the state.
  row.set("purity", statistics.purity);
  row.set("coherence", statistics.coherence());
  store_sizes(statistics, row);
  row.set_series("vertices/density_err",
                 frequency_errors(statistics.densities, statistics.samples));
  row.set_series("vertices/density", std::move(statistics.densities));
  row.set_series("correlations", std::move(statistics.correlations));
  store_shots(problem, optimum, std::move(statistics.shots), row);
}

store::Column bond_column() {
  return {"bond", store::Kind::count, "The largest bond dimension of a matrix product state."};
}

}  // namespace misca::commands
