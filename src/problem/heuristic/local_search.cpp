#include "problem/heuristic/local_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "base/hash.hpp"
#include "base/stopwatch.hpp"
#include "hpc/checkpoint.hpp"
#include "hpc/threads.hpp"
#include "problem/heuristic/annealer.hpp"
#include "problem/heuristic/crossover.hpp"
#include "problem/heuristic/verify.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/reduction.hpp"

namespace misca::problem {
namespace {

using Members = std::vector<Vertex>;

constexpr std::uint64_t cooling_stages = 32;

/// Passes of a crossover. Only sets with long-range order on a large lattice need more.
constexpr int most_crossover_passes = 200;

/// work(0) … work(count − 1), computed over all ranks and threads and given to every rank.
template <class Work>
auto computed_by_team(const hpc::Context& context, std::uint64_t count, const Work& work) {
  using Results = std::vector<decltype(work(count))>;
  const hpc::Range mine = context.team.part(count);
  Results own(mine.size());
  context.team.together([&] {
    hpc::on_threads(context.threads, [&](int thread) {
      for (std::size_t i = thread; i < own.size(); i += context.threads) {
        own[i] = work(mine.begin + i);
      }
    });
  });
  if (context.team.size() == 1) return own;
  Results all;
  for (const base::Bytes& part : context.team.gather(base::pack(own))) {
    for (auto& result : base::unpack<Results>(part)) all.push_back(std::move(result));
  }
  return all;
}

/// The first and the last temperature of a slow cooling, in units of a typical weight. Lattices
/// order near 0.14 and sparse random graphs freeze near 0.2, and by 0.07 both are frozen. Dense
/// graphs find a planted set only while they are fluid, so half of their runs stay warm.
std::pair<double, double> cooling_range(const Graph& graph, bool is_first,
                                        hpc::RandomStream& random) {
  if (is_first) return {0.24, 0.07};
  const bool is_dense = graph.edge_count() > 15 * std::size_t{graph.size()};
  if (is_dense && random.below(2) == 0) return {0.2 + 0.1 * random.uniform(), 0.13};
  return {0.13 + 0.11 * random.uniform(), 0.07};
}

/// With weights, runs start hotter, as a good set holds the heavy vertices. A third of them take
/// their unit from a random vertex, which serves weights of very different sizes, and the last
/// stages plunge, to tell apart nearly equal ones.
Cooling random_cooling(const Problem& problem, bool is_first, hpc::RandomStream& random) {
  double unit = problem.size() == 0 ? 1 : problem.relative_weight(random.below(problem.size()));
  if (problem.weighted() && (is_first || random.below(3) > 0)) {
    unit = 0;
    for (Vertex v = 0; v < problem.size(); ++v) unit += problem.relative_weight(v) / problem.size();
  }
  auto [hot, cold] = cooling_range(problem.graph(), is_first, random);
  if (problem.weighted()) hot *= 1.5;
  const std::uint64_t slow_stages = problem.weighted() ? cooling_stages - 6 : cooling_stages;
  Cooling cooling;
  for (std::uint64_t stage = 0; stage < cooling_stages; ++stage) {
    // Rounded, so that the last bit of a mathematical library cannot change the runs.
    const auto slow = static_cast<float>(hot * std::pow(cold / hot, stage / (slow_stages - 1.0)));
    cooling.temperatures.push_back(stage < slow_stages ? unit * slow
                                                       : cooling.temperatures.back() / 2);
  }
  // Pins keep the new set in step with the old, so that more of its parts fit.
  if (!is_first && random.below(3) == 0) cooling.pinned_share = 0.02 + 0.1 * random.uniform();
  return cooling;
}

/// The end of one run, in the whole problem.
struct RunEnd {
  double weight = 0;
  std::uint64_t size = 0;
  std::uint64_t sweeps = 0;
};

/// Sums over runs.
struct RunTotals {
  std::uint64_t runs = 0;
  RunEnd sum;
  double best_weight = 0;
  std::uint64_t best_runs = 0;
  std::uint64_t most_sweeps = 0;

  void add(const RunEnd& run) {
    ++runs;
    sum = {sum.weight + run.weight, sum.size + run.size, sum.sweeps + run.sweeps};
    most_sweeps = std::max(most_sweeps, run.sweeps);
    if (Optimum{best_weight}.exceeded_by(run.weight)) best_runs = 0;
    best_weight = std::max(best_weight, run.weight);
    if (Optimum{best_weight}.attained_by(run.weight)) ++best_runs;
  }
};

/// All that a checkpoint holds.
struct Population {
  std::vector<Members> walkers;  ///< Sets of the kernel. The first is the best.
  std::uint64_t rounds = 0;
  double sweeps = 0;   ///< Planned for each walker so far.
  double seconds = 0;  ///< Spent so far.
  RunTotals totals;

  auto fields() { return std::tie(walkers, rounds, sweeps, seconds, totals); }
};

/// The time of a search. Not collective.
class SearchClock {
 public:
  SearchClock(const SearchBudget& budget, const hpc::Context& context)
      : allowed_(budget.seconds.value_or(std::numeric_limits<double>::infinity())),
        earlier_(budget.seconds_spent),
        context_(context) {}

  void add_earlier(double seconds) { earlier_ += seconds; }
  double spent() const { return earlier_ + stopwatch_.seconds(); }
  double left() const { return allowed_ - spent(); }
  bool runs() const { return left() > 0 && !context_.stop_requested(); }

 private:
  double allowed_;
  double earlier_;
  base::Stopwatch stopwatch_;
  const hpc::Context& context_;
};

/// The crossover, or if that takes too long the heavier set.
Members best_parts(const Problem& problem, const Members& first, const Members& second,
                   const SearchClock& clock) {
  int passes = 0;
  const auto go_on = [&] { return ++passes <= most_crossover_passes && clock.runs(); };
  if (auto child = crossover(problem, first, second, go_on)) return std::move(*child);
  return problem.weight_of(first) >= problem.weight_of(second) ? first : second;
}

/// The rounds of one search.
struct Rounds {
  const Problem& problem;
  const Kernel& kernel;
  const Annealer& annealer;
  std::uint64_t seed;
  const SearchClock& clock;
  const hpc::Context& context;

  /// The population after a round whose runs take `sweeps`, but no more than `seconds` each.
  Population after(const Population& before, double sweeps, double seconds) const {
    Population next{{}, before.rounds + 1, before.sweeps + sweeps, 0, before.totals};
    const auto step = [&](std::uint64_t walker) { return walk(before, walker, sweeps, seconds); };
    for (auto& [set, runs] : computed_by_team(context, before.walkers.size(), step)) {
      next.walkers.push_back(std::move(set));
      for (const RunEnd& run : runs) next.totals.add(run);
    }
    next.walkers[0] = best_of_all(next.walkers);
    return next;
  }

  /// A walker's next set, and its run unless the time is up.
  std::pair<Members, std::vector<RunEnd>> walk(const Population& before, std::uint64_t walker,
                                               double sweeps, double seconds) const {
    const Members& old = before.walkers[walker];
    if (walker > 0 && !clock.runs()) return {old, {}};
    hpc::RandomStream random(base::hash_of(seed, before.rounds), walker);
    Cooling cooling = random_cooling(kernel.problem, before.rounds == 0, random);
    cooling.stage_sweeps = static_cast<std::uint64_t>(std::max(1.0, sweeps / cooling_stages));
    cooling.seconds = seconds;
    const Annealed annealed = annealer.anneal(old, cooling, random, context);

    Members set = best_parts(kernel.problem, annealed.set, old, clock);
    if (before.rounds % 3 == 2) {  // More often, and the walkers would soon be all alike.
      const Members& other = before.walkers[random.below(before.walkers.size())];
      set = best_parts(kernel.problem, set, other, clock);
    }
    const Members whole = kernel.lift(annealed.set);
    return {std::move(set),
            std::vector<RunEnd>{{problem.weight_of(whole), whole.size(), annealed.sweeps}}};
  }

  /// Crosses the sets in pairs, until one is left.
  Members best_of_all(std::vector<Members> sets) const {
    while (sets.size() > 1) {
      sets = computed_by_team(context, (sets.size() + 1) / 2, [&](std::uint64_t i) {
        const Members& last = sets[sets.size() - 1 - i];
        return best_parts(kernel.problem, last, sets[i], clock);
      });
    }
    return std::move(sets[0]);
  }
};

/// Makes rounds until the budget is used, or the best set has the weight `enough`.
Population iterate(const Rounds& rounds, Population state, const SearchBudget& budget,
                   double enough, hpc::Checkpoint& checkpoint) {
  const hpc::Context& context = rounds.context;
  const hpc::Team& team = context.team;
  const Problem& kernel = rounds.kernel.problem;
  const double walkers = static_cast<double>(state.walkers.size());
  const double all_sweeps =
      total_sweeps(kernel.size(), kernel.graph().edge_count(), budget) / walkers;
  const double runs_on_a_core = std::ceil(walkers / team.sum(context.threads));
  for (double round_seconds = 0;;) {
    // A round takes all that is left, unless that also holds the next and longer one.
    const double begun = team.max(rounds.clock.spent());
    const double seconds_left = team.min(rounds.clock.left());
    double sweeps = round_sweeps(kernel.graph(), state.rounds);
    bool is_last = !budget.seconds && all_sweeps - state.sweeps < 2.4 * sweeps;
    if (is_last) sweeps = all_sweeps - state.sweeps;
    if (seconds_left < 3.4 * round_seconds) sweeps *= 4;

    Population next = rounds.after(state, sweeps, 0.95 * seconds_left / runs_on_a_core);
    if (!budget.seconds && team.any(context.stop_requested())) checkpoint.offer(state);
    state = std::move(next);
    state.seconds = team.max(rounds.clock.spent());
    round_seconds = state.seconds - begun;

    const double weight = rounds.kernel.gain + kernel.weight_of(state.walkers[0]);
    is_last = is_last || seconds_left < 1.06 * round_seconds || kernel.size() == 0;
    if (is_last || Optimum{enough}.attained_by(weight)) return state;
    context.progress(budget.seconds ? state.seconds / *budget.seconds : state.sweeps / all_sweeps,
                     fmt::format("best {:.9g}", weight));
    try {
      checkpoint.offer(state);
    } catch (const hpc::Interrupted&) {
      if (budget.seconds) return state;
      throw;
    }
  }
}

/// One rank must not stop alone: the rest of its team would wait for it.
Kernel reduce_on_every_rank(const Problem& problem, const hpc::Context& context) {
  return reduce(problem, context.team.size() == 1 ? context : hpc::Context());
}

double search_bytes(Vertex n, double edges, double walkers, int threads) {
  return 120.0 * n + 60 * edges + 8 * walkers * n + threads * (40.0 * n + 24 * edges);
}

}  // namespace

LocalSearch local_search(const Problem& problem, const SearchBudget& budget, std::uint64_t seed,
                         const Hints& hints, const hpc::Context& context) {
  SearchClock clock(budget, context);
  const auto cores = static_cast<std::uint64_t>(context.team.sum(context.threads));
  const double most_walkers = budget.seconds ? cores + usual_walkers : usual_walkers;
  context.require_memory(
      search_bytes(problem.size(), problem.graph().edge_count(), most_walkers, context.threads),
      "the search", "Fewer threads need less");
  const Kernel kernel = reduce_on_every_rank(problem, context);
  const Annealer annealer(kernel.problem);

  Population state;
  hpc::Checkpoint checkpoint(context, "search");
  checkpoint.restore(state);
  clock.add_earlier(state.seconds);
  const Members start = state.walkers.empty() ? Members() : state.walkers[0];
  state.walkers.resize(walker_count(kernel.problem.graph(), budget, cores), start);
  const double enough =
      hints.exact.proven ? 0
                         : hints.optimal_weight.value_or(std::numeric_limits<double>::infinity());
  state = iterate({problem, kernel, annealer, seed, clock, context}, std::move(state), budget,
                  enough, checkpoint);

  Members best = kernel.lift(state.walkers[0]);
  if (Optimum{problem.weight_of(best)}.exceeded_by(problem.weight_of(hints.exact.best_set))) {
    best = hints.exact.best_set;
  }
  best = made_maximal(problem.graph(), best);
  require_maximal_independent(problem.graph(), best);
  const RunTotals& totals = state.totals;
  const bool a_run_reached_it = Optimum{problem.weight_of(best)}.attained_by(totals.best_weight);
  const auto runs = static_cast<double>(totals.runs);
  return {.best_set = std::move(best),
          .runs = totals.runs,
          .best_runs = a_run_reached_it ? totals.best_runs : 1,
          .mean_size = static_cast<double>(totals.sum.size) / runs,
          .mean_weight = totals.sum.weight / runs,
          .mean_sweeps = static_cast<double>(totals.sum.sweeps) / runs,
          .stage_sweeps = (totals.most_sweeps + cooling_stages - 1) / cooling_stages,
          .stopped = budget.seconds && context.team.any(context.stop_requested())};
}

hpc::Cost local_search_cost(Vertex n, double edges, const SearchBudget& budget) {
  return {.seconds = total_sweeps(n, edges, budget) * sweep_seconds(n, edges),
          .bytes = search_bytes(n, edges, usual_walkers, 1),
          .ranks = budget.seconds ? std::numeric_limits<double>::infinity() : usual_walkers};
}

}  // namespace misca::problem
