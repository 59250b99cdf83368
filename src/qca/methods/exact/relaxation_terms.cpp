#include "qca/methods/exact/relaxation_terms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "hpc/threads.hpp"

namespace misca::qca {
namespace {

/// A maximal set with all its subsets.
struct SubsetTable {
  SubsetTable(const Basis& basis, SetIndex set) : members(basis.members(set)), subsets{0} {
    subsets.reserve(std::size_t{1} << members.size());
    for (const Vertex v : members) {
      for (std::size_t i = 0, known = subsets.size(); i < known; ++i) {
        subsets.push_back(basis.with(subsets[i], v).value_or(0));
      }
    }
    std::ranges::reverse(subsets);
  }

  std::vector<Vertex> members;
  std::vector<SetIndex> subsets;  ///< By the bit mask of the members that are missing.
};

/// The elements (m∖S, m′∖S) that feed one pair of maximal sets, by the bit mask of S in m ∩ m′.
class Feeders {
 public:
  struct Feeder {
    SetIndex a, b;
    std::uint32_t missing_in_a, missing_in_b;
    double coefficient;
  };

  std::span<const Feeder> list(const SubsetTable& left, const SubsetTable& right) {
    feeders_.assign(1, {left.subsets[0], right.subsets[0], 0, 0, 1});
    for (std::size_t i = 0, j = 0; i < left.members.size() && j < right.members.size();) {
      const Vertex u = left.members[i];
      const Vertex v = right.members[j];
      for (std::size_t k = 0, known = u == v ? feeders_.size() : 0; k < known; ++k) {
        const std::uint32_t in_a = feeders_[k].missing_in_a | 1U << i;
        const std::uint32_t in_b = feeders_[k].missing_in_b | 1U << j;
        feeders_.push_back({left.subsets[in_a], right.subsets[in_b], in_a, in_b, 0});
      }
      i += u <= v ? 1 : 0;
      j += v <= u ? 1 : 0;
    }
    return feeders_;
  }

  /// Fills in the coefficients of the last list.
  void weigh(const Basis& basis) {
    for (std::size_t mask = 1; mask < feeders_.size(); ++mask) {
      double sum = 0;
      for (std::size_t rest = mask; rest != 0; rest &= rest - 1) {
        sum += feeders_[mask ^ (rest & -rest)].coefficient;
      }
      Feeder& feeder = feeders_[mask];
      feeder.coefficient = 2 * sum / (basis.free_count(feeder.a) + basis.free_count(feeder.b));
    }
  }

 private:
  std::vector<Feeder> feeders_;
};

/// Lists this rank's terms, each always on the same thread.
struct TermLister {
  /// Calls take(thread, bucket, term), with the right weight only if `weighed`.
  template <class Take>
  void list(bool weighed, const Take& take) const {
    constexpr std::size_t rows_between_polls = 256;
    for (std::size_t first = 0; first < tables.size(); first += rows_between_polls) {
      const std::size_t end = std::min(first + rows_between_polls, tables.size());
      hpc::on_threads(context.threads, [&](int thread) {
        Feeders feeders;
        for (std::size_t m = first + thread; m < end; m += context.threads) {
          for (std::size_t n = 0; n <= m; ++n) {
            const auto all = feeders.list(tables[m], tables[n]);
            if (weighed) feeders.weigh(basis);
            offer(all, false, orbits.slot(m, n), thread, take);
            if (n != m) offer(all, true, orbits.slot(n, m), thread, take);
          }
        }
      });
      context.poll();
    }
  }

  template <class Take>
  void offer(std::span<const Feeders::Feeder> feeders, bool transposed, std::uint32_t slot,
             int thread, const Take& take) const {
    constexpr std::uint32_t panel_rows = RowLayout::panel_rows;
    for (const Feeders::Feeder& feeder : feeders) {
      const SetIndex a = transposed ? feeder.b : feeder.a;
      const SetIndex b = transposed ? feeder.a : feeder.b;
      const double multiplicity = orbits.multiplicity(a, b);
      if (multiplicity == 0 || layout.owner(b) != context.team.rank()) continue;
      take(thread, layout.row(a) / panel_rows * context.team.size() + layout.owner(a),
           RelaxationTerms::Term{layout.row(b) * panel_rows + layout.row(a) % panel_rows, slot,
                                 multiplicity * feeder.coefficient});
    }
  }

  const Basis& basis;
  const Orbits& orbits;
  const RowLayout& layout;
  const hpc::Context& context;
  std::vector<SubsetTable> tables;
};

}  // namespace

RelaxationTerms::RelaxationTerms(const Basis& basis, const Orbits& orbits, const RowLayout& layout,
                                 const hpc::Context& context,
                                 const std::function<void(double)>& require)
    : ranks_(context.team.size()), offsets_{0} {
  double table_bytes = 0;
  for (const SetIndex set : basis.maximal_sets()) {
    table_bytes += std::ldexp(sizeof(SetIndex), static_cast<int>(basis.size_of(set)));
  }
  require(table_bytes);
  TermLister lister{basis, orbits, layout, context, {}};
  for (const SetIndex set : basis.maximal_sets()) lister.tables.emplace_back(basis, set);

  const std::size_t buckets = layout.panels() * ranks_;
  std::vector<std::vector<std::size_t>> cursors(context.threads, std::vector<std::size_t>(buckets));
  lister.list(false, [&](int thread, std::size_t bucket, Term) { ++cursors[thread][bucket]; });
  for (std::size_t bucket = 0, total = 0; bucket < buckets; ++bucket) {
    for (auto& of_thread : cursors) total += std::exchange(of_thread[bucket], total);
    offsets_.push_back(total);
  }
  require(table_bytes + static_cast<double>(offsets_.back() * sizeof(Term)));
  terms_.resize(offsets_.back());
  lister.list(true, [&](int thread, std::size_t bucket, Term term) {
    terms_[cursors[thread][bucket]++] = term;
  });
#pragma omp parallel for schedule(dynamic) num_threads(context.threads)
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    std::sort(terms_.data() + offsets_[bucket], terms_.data() + offsets_[bucket + 1],
              [](const Term& x, const Term& y) { return x.pair < y.pair; });
  }
}

}  // namespace misca::qca
