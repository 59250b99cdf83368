#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <type_traits>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/threads.hpp"
#include "linalg/index_map.hpp"
#include "qca/operators/basis.hpp"

namespace misca::qca::rivals {

/// The real and the imaginary part in one register. GCC splits a std::complex into two.
using Amplitude = double __attribute__((vector_size(16)));

/// This rank's rows of a wave function.
using State = std::vector<Amplitude>;

inline Amplitude times_minus_i(Amplitude z) { return Amplitude{z[1], -z[0]}; }

/// |z|².
inline double squared(Amplitude z) { return z[0] * z[0] + z[1] * z[1]; }

/// The drive H = Σ Πᵢσˣᵢ and the cost C = Σ w̃ᵢnᵢ on the independent sets of one component, with
/// their rows dealt to the ranks. All elements of H are 1, so unlike Drive it stores only where
/// they are, which takes a third of the memory and of the traffic.
///
/// Rows come in chunks, and sums are taken chunk by chunk, so no result depends on the ranks or
/// the threads. Within a chunk the sets are sorted by the length of their rows, which lets the
/// processor foresee where each ends. The vacuum is row 0. All that takes a function is collective.
class Hamiltonian {
 public:
  Hamiltonian(const Problem& problem, const SetCounts& counts, const hpc::Context& context);

  /// On each rank, with a window of a state but without the states themselves.
  static double bytes(const SetCounts& counts, int ranks);

  const hpc::Context& context() const { return context_; }
  const Basis& basis() const { return basis_; }

  /// This rank's rows. Elsewhere a row is counted from the first of them.
  hpc::Range range() const { return range_; }
  std::size_t rows() const { return range_.size(); }
  SetIndex set(std::size_t row) const { return sets_[row]; }
  double cost(std::size_t row) const { return costs_[row]; }

  /// The spectrum of C ends at 0 and here, and that of H within ± this bound.
  double highest_cost() const { return highest_cost_; }
  double drive_bound() const { return drive_bound_; }

  State vacuum() const;

  /// Calls add(row, sums) for each row, on any thread, and returns the sums over all ranks.
  template <std::size_t count, class Add>
  std::array<double, count> sum_rows(const Add& add) const {
    const std::uint64_t first_chunk = range_.begin / chunk_rows;
    const std::size_t chunks = (rows() + chunk_rows - 1) / chunk_rows;
    std::vector<double> by_chunk(count * ((basis_.size() + chunk_rows - 1) / chunk_rows));
    hpc::on_threads(threads_, [&](int thread) {
      for (std::size_t chunk = thread; chunk < chunks; chunk += threads_) {
        std::array<double, count> sums{};
        const std::size_t end = std::min(rows(), (chunk + 1) * chunk_rows);
        for (std::size_t row = chunk * chunk_rows; row < end; ++row) add(row, sums);
        std::ranges::copy(sums, by_chunk.data() + count * (first_chunk + chunk));
      }
    });
    std::array<double, count> total{};
    if constexpr (count > 0) {
      context_.team.sum(by_chunk);
      for (std::size_t i = 0; i < by_chunk.size(); ++i) total[i % count] += by_chunk[i];
    }
    return total;
  }

  /// The same with add(row, (Hx)_row, sums), which must not change x. Throws hpc::Interrupted.
  template <std::size_t count, class Number, class Add>
  std::array<double, count> multiply(std::span<const Number> x, const Add& add) const {
    context_.poll();
    constexpr std::uint64_t reals = std::is_same_v<Number, double> ? 1 : 2;
    std::vector<double> window;
    if (context_.team.size() > 1) {
      window = linalg::redistribute(
          context_.team, {reinterpret_cast<const double*>(x.data()), reals * x.size()},
          {reals * range_.begin, reals * range_.end}, {reals * window_.begin, reals * window_.end});
    }
    const Number* source = window.empty() ? x.data() : reinterpret_cast<Number*>(window.data());
    return sum_rows<count>([&, source, offsets = offsets_.data(), columns = columns_.data()](
                               std::size_t row, std::array<double, count>& sums) {
      Number product{};
#pragma GCC unroll 4
      for (std::uint64_t i = offsets[row]; i < offsets[row + 1]; ++i) product += source[columns[i]];
      add(row, product, sums);
    });
  }

 private:
  static constexpr std::size_t chunk_rows = 1024;

  std::vector<SetIndex> sort_rows();
  void list_columns(const std::vector<SetIndex>& row_of);
  double bound_drive() const;

  const hpc::Context& context_;
  Basis basis_;
  hpc::Range range_;
  hpc::Range window_;  ///< The rows that this rank's refer to. Columns count from its first.
  int threads_;
  std::vector<SetIndex> sets_;
  std::vector<std::uint64_t> offsets_;
  std::vector<SetIndex> columns_;
  std::vector<double> costs_;
  double highest_cost_ = 0;
  double drive_bound_ = 0;
};

}  // namespace misca::qca::rivals
