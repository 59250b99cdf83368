#include "qca/methods/exact/propagator.hpp"

#include <algorithm>
#include <limits>

#include "hpc/threads.hpp"
#include "qca/operators/drive.hpp"

namespace misca::qca {

Propagator::Propagator(const Basis& basis, const Pulse& pulse)
    : basis_(basis), parts_(pulse.driver.is_real() ? 1 : 2) {
  set_pulse(pulse);
  const std::span<const SetIndex> sets = basis.maximal_sets();
  for (std::size_t m = 0; m < sets.size(); ++m) {
    if (m == 0 || blocks_.back().size() == Lanes().size() ||
        basis.size_of(sets[m]) != basis.size_of(sets[m - 1])) {
      blocks_.push_back({m, m});
    }
    ++blocks_.back().end;
  }
}

double Propagator::bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                         int threads) {
  const int parts = driver.is_real() ? 1 : 2;
  return (1 + parts) * Drive::bytes(graph, counts, driver) +
         3.0 * threads * parts * counts.sets * sizeof(Lanes);
}

void Propagator::set_pulse(const Pulse& pulse) {
  if (generator_.offsets.empty() || pulse.driver != pulse_.driver) {
    generator_ = {};
    generator_ = real_generator(basis_, pulse.driver);
    radius_ = generator_.radius_bound(8);
    if (radius_ == 0) radius_ = 1;
  }
  pulse_ = pulse;
  const double z = pulse.time * radius_;
  series_ = {z, series_.axis};
  series_.truncate(1e-17 * std::min(z * z, 1.0));
  series_.subtract_identity();
}

void Propagator::compute(hpc::Range which, const Consumer& consume) {
  if (which.size() == 0) return;
  if (workspaces_.size() < which.size()) workspaces_.resize(which.size());
  hpc::on_threads(static_cast<int>(which.size()), [&](int thread) {
    expand(blocks_[which.begin + thread], workspaces_[thread]);
    consume(which.begin + thread, workspaces_[thread].sum);
  });
}

// A real drive changes the size of a set by exactly one, so each term lives on every other size.
void Propagator::expand(hpc::Range block, Workspace& work) const {
  for (auto* vector : {&work.older, &work.newer, &work.sum})
    vector->assign(generator_.order(), Lanes{});
  const std::span<const SetIndex> starts = basis_.maximal_sets().subspan(block.begin, block.size());
  for (std::size_t lane = 0; lane < starts.size(); ++lane) {
    work.newer[parts_ * starts[lane]][lane] = 1;
    work.sum[parts_ * starts[lane]][lane] = series_.weights[0];
  }
  const Vertex start_size = basis_.size_of(starts[0]);
  series_.run([&](linalg::ChebyshevSeries::Step step) {
    for (Vertex size = 0; size <= basis_.mis_size(); ++size) {
      if (size + step.k < start_size || (parts_ == 1 && (size + start_size + step.k) % 2 == 1))
        continue;
      recur({parts_ * basis_.first_of_size(size), parts_ * basis_.first_of_size(size + 1)}, step,
            work);
    }
    work.older.swap(work.newer);
    return true;
  });
}

// The older vector starts at 0, so it can be kept in every step.
void Propagator::recur(hpc::Range rows, linalg::ChebyshevSeries::Step step, Workspace& work) const {
  const double factor = step.scale / radius_;
  for (std::uint64_t row = rows.begin; row < rows.end; ++row) {
    Lanes product{};
    generator_.each_in_row(row, [&](std::uint32_t column, double value) {
      const Lanes& source = work.newer[column];
#pragma omp simd
      for (std::size_t lane = 0; lane < product.size(); ++lane)
        product[lane] += value * source[lane];
    });
    Lanes& older = work.older[row];
    Lanes& sum = work.sum[row];
#pragma omp simd
    for (std::size_t lane = 0; lane < product.size(); ++lane) {
      older[lane] += factor * product[lane];
      sum[lane] += step.weight * older[lane];
    }
  }
}

double Propagator::rounding() const {
  if (pulse_.time == 0) return 0;
  const double z = pulse_.time * radius_;
  return std::max(std::numeric_limits<double>::epsilon() * std::min(z * z, 2 + z),
                  std::numeric_limits<double>::min());
}

}  // namespace misca::qca
