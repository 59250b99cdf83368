// Give each of the N vertices a clock that rings once, after an exponential time, and turns the
// vertex on if it is free. By time t the number of rings is binomial, so
//
//     p(t) = Σₖ C(N, k) (1 − e⁻ᵗ)ᵏ e^(−t(N − k)) qₖ,
//
// where qₖ holds the populations after k rings. The f(s) free vertices of a set s have not rung
// yet, and the next ring is any of N − k, so
//
//     (N − k) qₖ₊₁(s) = (N − k − f(s)) qₖ(s) + Σ_{i ∈ s} qₖ(s − i).
//
// No term is negative, and nothing is truncated. A set needs only the sets of one vertex fewer, so
// two sizes are in memory at a time, each set with its row of qₖ(s) for k = |s| … N.

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "hpc/threads.hpp"
#include "linalg/shared_rows.hpp"
#include "qca/operators/blockade.hpp"
#include "qca/relax/distributions.hpp"
#include "qca/relax/likeliest.hpp"
#include "qca/relax/methods.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::relax {
namespace {

using linalg::SharedRows;

constexpr std::uint64_t pumped_sets_per_thread = 4096;  // Between two meetings of the ranks.

class Pumping {
 public:
  Pumping(const Problem& problem, const SetNumbering& sets, const Request& request,
          const hpc::Context& context)
      : likeliest(request.likeliest),
        optimum(sets.optimum(problem)),
        problem_(problem),
        n_(problem.size()),
        sets_(sets),
        context_(context),
        blockade_(problem.graph()),
        moments_(context.threads, Moments(n_ + 1)),
        rung_at_t_(ring_probabilities(n_, request.t)),
        at_t_(context.threads, PopulationSums(n_, request.readout)) {
    for (Vertex k = 0; k < n_; ++k) ring_chance_.push_back(1.0 / (n_ - k));
  }

  Moments run() {
    SharedRows smaller(context_.team, 1, n_ + 1);
    if (smaller.map().mine().size() == 1) {  // The vacuum, which the first ring ends.
      std::fill_n(smaller.row(0), n_ + 1, 0);
      smaller.row(0)[0] = moments_[0].unsettled[0] = moments_[0].products[0] = 1;
      at_t_[0].add({}, rung_at_t_[0]);
    }
    for (Vertex size = 1; size <= sets_.largest_size(); ++size) smaller = rows_of(size, smaller);
    for (int thread = 1; thread < context_.threads; ++thread) moments_[0].add(moments_[thread]);
    moments_[0].sum_over(context_.team);
    return moments_[0];
  }

  /// Once, after `run`.
  Statistics statistics() {
    for (int thread = 1; thread < context_.threads; ++thread) at_t_[0].merge(at_t_[thread]);
    return at_t_[0].finish(context_.team);
  }

  LikeliestSets likeliest;
  problem::Optimum optimum;

 private:
  SharedRows rows_of(Vertex size, SharedRows& smaller) {
    SharedRows rows(context_.team, sets_.count(size), n_ + 1 - size);
    const hpc::Range mine = rows.map().mine();
    const std::uint64_t batch = pumped_sets_per_thread * context_.threads;
    const std::uint64_t longest = rows.map().longest_part();
    for (std::uint64_t done = 0; done < longest; done += batch) {
      fill(size,
           {std::min(mine.begin + done, mine.end), std::min(mine.begin + done + batch, mine.end)},
           smaller, rows);
      context_.poll();
      sets_done_ += std::min(batch, longest - done) * context_.team.size();
      context_.progress(std::min(1.0, sets_done_ / sets_.total()), fmt::format("sets of {}", size));
    }
    return rows;
  }

  void fill(Vertex size, hpc::Range batch, SharedRows& smaller, SharedRows& rows) {
    const auto in_shares = [&](const std::function<void(hpc::Range, int)>& work) {
      const int threads =
          static_cast<int>((batch.size() + pumped_sets_per_thread - 1) / pumped_sets_per_thread);
      if (threads == 0) return;
      hpc::on_threads(threads, [&](int thread) {
        const std::uint64_t begin = batch.begin + thread * pumped_sets_per_thread;
        work({begin, std::min(begin + pumped_sets_per_thread, batch.end)}, thread);
      });
    };
    parents_.resize(batch.size() * size);
    members_.resize(batch.size() * size);
    free_.resize(batch.size());
    weights_.assign(batch.size(), size);
    in_shares([&](hpc::Range share, int /*thread*/) {
      sets_.walk(size, share, [&](std::uint64_t set, auto members, auto parents) {
        std::copy(parents.begin(), parents.end(), &parents_[(set - batch.begin) * size]);
        std::copy(members.begin(), members.end(), &members_[(set - batch.begin) * size]);
        free_[set - batch.begin] = blockade_.count_free(members);
        if (!problem_.weights().empty()) weights_[set - batch.begin] = problem_.weight_of(members);
      });
    });
    smaller.fetch(parents_);
    in_shares([&](hpc::Range share, int thread) {
      for (std::uint64_t set = share.begin; set < share.end; ++set) {
        const std::size_t i = set - batch.begin;
        fill_row(std::span(parents_).subspan(i * size, size), free_[i], weights_[i], smaller,
                 rows.row(set), moments_[thread]);
        at_t_[thread].add(std::span(members_).subspan(i * size, size),
                          population_at_t(size, rows.row(set)));
      }
      moments_[thread].add_products_by_state(rows.row(share.begin), share.size(), size);
    });
    for (std::uint64_t set = batch.begin; set < batch.end; ++set) {
      if (free_[set - batch.begin] == 0) likeliest.offer(rows.row(set)[n_ - size], size, set);
    }
  }

  double population_at_t(Vertex size, const double* row) const {
    if (rung_at_t_[n_] == 1) return row[n_ - size];
    return std::inner_product(rung_at_t_.begin() + size, rung_at_t_.end(), row, 0.0);
  }

  void fill_row(std::span<const std::uint64_t> parents, Vertex free, double weight,
                SharedRows& smaller, double* row, Moments& moments) const {
    const std::size_t size = parents.size();
    const std::size_t length = n_ - free - size + 1;  // After more rings a free vertex would be on.
    std::fill_n(row, n_ + 1 - size, 0);
    for (const std::uint64_t parent : parents) {
      const double* const inflow = smaller.row(parent);
#pragma omp simd
      for (std::size_t j = 0; j < length; ++j) row[j] += inflow[j];
    }
    const Means values = values_of({static_cast<Vertex>(size), weight});
    double population = 0;
    for (std::size_t j = 0; j < length; ++j) {
      const double chance = ring_chance_[size - 1 + j];
      population = static_cast<int>(length - j) * chance * population + chance * row[j];
      row[j] = population;
      moments.means[size + j].add(values, population);
    }
    if (free == 0 && !optimum.attained_by(weight)) return;
    double* const sums = &(free > 0 ? moments.unsettled : moments.p_mis)[size];
#pragma omp simd
    for (std::size_t j = 0; j < length; ++j) sums[j] += row[j];
  }

  const Problem& problem_;
  Vertex n_;
  const SetNumbering& sets_;
  const hpc::Context& context_;
  Blockade blockade_;
  std::vector<double> ring_chance_;     ///< 1/(N − k).
  std::vector<Moments> moments_;        ///< By thread.
  std::vector<double> rung_at_t_;       ///< The weights of the qₖ.
  std::vector<PopulationSums> at_t_;    ///< By thread.
  std::vector<std::uint64_t> parents_;  ///< By set of the batch, like the next three.
  std::vector<Vertex> members_;
  std::vector<Vertex> free_;
  std::vector<double> weights_;
  double sets_done_ = 0;
};

}  // namespace

History solve_pumping(const Problem& problem, const SetNumbering& sets, const Request& request,
                      const hpc::Context& context) {
  Pumping pumping(problem, sets, request, context);
  const Moments moments = pumping.run();
  const Vertex n = problem.size();
  const auto snapshot = [&](double t) {
    return moments.observe(ring_probabilities(n, t), ring_probabilities(n, t + time_step));
  };
  History history{.at_t = snapshot(request.t),
                  .steady = snapshot(std::numeric_limits<double>::infinity()),
                  .optimum = pumping.optimum,
                  .likeliest = pumping.likeliest.gather(sets, n, context.team),
                  .statistics = pumping.statistics()};
  std::vector<double> weights = ring_probabilities(n, 0);
  do {
    std::vector<double> next = ring_probabilities(n, (history.steps.size() + 1) * time_step);
    history.steps.push_back(moments.observe(weights, next));
    weights = std::move(next);
  } while (history.steps.back().unsettled > converged_distance);
  return history;
}

double pumping_bytes(const Graph& graph, const SetNumbering& sets, const hpc::Context& context) {
  const double terms = graph.size() + 1;
  double values = 0;
  for (Vertex size = 1; size <= sets.largest_size(); ++size) {
    const double rows =
        static_cast<double>(sets.count(size - 1) + sets.count(size)) / context.team.size();
    const double parents = size * std::min<double>(rows, pumped_sets_per_thread * context.threads);
    const double fetched = context.team.size() > 1 ? 2 * parents : 0;
    values = std::max(values, (rows + fetched) * (terms + 1 - size) + parents);
  }
  return sizeof(double) * (values + (context.threads + 1) * terms * terms);
}

}  // namespace misca::qca::relax
