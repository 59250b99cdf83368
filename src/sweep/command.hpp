#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/hash.hpp"
#include "graph/instance.hpp"
#include "graph/operations.hpp"
#include "hpc/context.hpp"
#include "hpc/cost.hpp"
#include "problem/problem.hpp"
#include "store/row.hpp"
#include "sweep/option.hpp"

namespace misca::sweep {

/// A graph as the planner sees it. A plan may hold millions, so most are never built there.
struct Preview {
  Vertex n = 0;
  double edges = 0;                                  ///< The mean, where the number is random.
  std::function<const problem::Problem&()> problem;  ///< Builds it, once for all its rows.
  std::function<bool()> has_positions;               ///< Builds it too.
  std::string name;

  const Graph& graph() const { return problem().graph(); }
};

/// One row's work.
struct Job {
  const graph::Instance& instance;
  const problem::Problem& problem;
  const Parameters& parameters;
  const hpc::Context& context;

  /// A hash of --seed and the problem. Mix in the parameters that samples depend on.
  std::uint64_t seed;

  /// Where the team may create an HDF5 file, which ends up as /states/ROW in the output.
  std::filesystem::path state_file;

  /// Spent on the row before `run`. The only row of a plan counts from the start of the program.
  double seconds_before = 0;

  const Graph& graph() const { return instance.graph; }

  /// For work that is not collective, with checkpoints of this rank's own. In a team it cannot be
  /// stopped, since the other ranks would wait for one that left the row.
  hpc::Context context_of_rank() const {
    hpc::Context alone = context.alone();
    if (context.team.size() > 1) alone.stop_flag = nullptr;
    alone.checkpoint_prefix = context.checkpoint_prefix;
    if (!alone.checkpoint_prefix.empty() && !context.team.leads())
      alone.checkpoint_prefix += ".rank-" + std::to_string(context.team.rank());
    return alone;
  }
};

/// The `seed` of a job. Equal weights leave it as it is without any.
inline std::uint64_t job_seed(std::uint64_t seed, const problem::Problem& problem) {
  seed = base::hash_of(seed, graph::fingerprint(problem.graph()));
  for (Vertex v = 0; problem.weighted() && v < problem.size(); ++v)
    seed = base::mix(seed, problem.weight(v));
  return seed;
}

/// The finished rows: calls its argument for each in plan order, with its graph. Rows that are
/// `impossible` have no graph and are left out. It may be called again.
using Results =
    std::function<void(const std::function<void(const store::Row&, const graph::Instance&)>&)>;

/// All that the sweep needs to know of a command. It needs `plan` and `run` at least.
struct Command {
  std::string name;
  std::string summary;                ///< One line.
  std::string description;            ///< A paragraph for --help.
  std::vector<std::string> examples;  ///< Whole command lines.

  /// The sweep runs over all combinations of their values. Each but the files is also a column,
  /// with `_` for `-`, which `run` may overwrite with what a word such as `auto` came to mean.
  std::vector<Option> options;
  std::vector<store::Column> columns;
  std::vector<store::Series> series;

  /// Called on one rank for every row before any runs. Throws InputError if the parameters do not
  /// go together, or not with this graph.
  std::function<hpc::Cost(const Preview&, const Parameters&)> plan;

  /// Fills the row. Collective over the job's team, whose leader's row is kept. TooLarge and
  /// Unconverged, thrown on all its ranks, become the row's status, and what was set stays.
  std::function<void(const Job&, store::Row&)> run;

  /// For --dry-run: what to try in place of a row that is too large for so many bytes on a rank.
  std::function<std::string(const Preview&, const Parameters&, double memory)> ways_to_fit;
  /// Called on one rank before anything runs, with the first row's parameters and the size of the
  /// plan. Throws InputError if `write` could not do what they ask.
  std::function<void(const Parameters&, std::uint64_t graphs, std::uint64_t rows)> check_write;

  /// Called on one rank once the output is saved, if an option names a file to write.
  std::function<void(const Parameters&, const Results&)> write;

  /// Fills what it can of the columns that a row of an earlier version lacks. See migration.hpp.
  std::function<void(store::Row&)> upgrade;

  // What all commands share, which the registry adds: the columns that follow `edges`, and what the
  // leader does to a row after `run`, even if that threw TooLarge or Unconverged.
  std::vector<store::Column> graph_columns;
  std::function<void(const Job&, store::Row&)> complete;
};

}  // namespace misca::sweep
