#include "qca/methods/exact/propagator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "hpc/threads.hpp"
#include "misca/errors.hpp"
#include "qca/operators/drive.hpp"

namespace misca::qca {
namespace {

/// K, with each complex element x + iy as the block [[x, −y], [y, x]] if there are two parts.
hpc::Owned<Mat, MatDestroy> real_form(const Drive& drive, int parts) {
  if (parts * (drive.real.values.size() + drive.imaginary.values.size()) > PETSC_MAX_INT) {
    throw TooLarge("the drive has more elements than PETSc can index. Try a smaller graph.");
  }
  const auto size = static_cast<PetscInt>(parts * (drive.real.offsets.size() - 1));
  const auto length = [](const SparseMatrix& matrix, PetscInt set) {
    return static_cast<PetscInt>(matrix.offsets[set + 1] - matrix.offsets[set]);
  };
  std::vector<PetscInt> lengths(size);
  for (PetscInt row = 0; row < size; ++row) {
    lengths[row] = length(drive.real, row / parts) + length(drive.imaginary, row / parts);
  }
  hpc::Owned<Mat, MatDestroy> matrix;
  MISCA_PETSC(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, 0, lengths.data(), matrix.out()));
  const auto add = [&](PetscInt row, const SparseMatrix& source, int part, double sign) {
    for (auto i = source.offsets[row / parts]; i < source.offsets[row / parts + 1]; ++i) {
      const auto column = static_cast<PetscInt>(parts * source.columns[i] + part);
      MISCA_PETSC(MatSetValue(matrix, row, column, sign * source.values[i], INSERT_VALUES));
    }
  };
  for (PetscInt row = 0; row < size; ++row) {
    const int part = row % parts;
    add(row, drive.real, part, 1);
    add(row, drive.imaginary, 1 - part, part == 0 ? -1 : 1);
  }
  MISCA_PETSC(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  MISCA_PETSC(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return matrix;
}

/// e^{zx} − 1 = Σ cₖ iᵏTₖ(x/i) for x in [−i, i], with c₀ = J₀(z) − 1 = −2ΣJ₂ₖ(z) and cₖ = 2Jₖ(z).
std::vector<double> chebyshev_coefficients(double z) {
  const double negligible = 1e-17 * std::min(z * z, 1.0);
  std::vector<double> coefficients{0};
  for (int k = 1;; ++k) {
    const double coefficient = 2 * jn(k, z);
    if (k > z && std::abs(coefficient) <= negligible) return coefficients;
    coefficients.push_back(coefficient);
    if (k % 2 == 0) coefficients[0] -= coefficient;
  }
}

}  // namespace

/// The arrays of the generator, on loan. PETSc's own products use neither threads nor its parity.
struct Propagator::Rows {
  explicit Rows(Mat lender) : matrix(lender) {
    MISCA_PETSC(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &size, &offsets, &columns, &lent));
    MISCA_PETSC(MatSeqAIJGetArrayRead(matrix, &values));
  }
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;
  ~Rows() {
    MatSeqAIJRestoreArrayRead(matrix, &values);
    MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &size, &offsets, &columns, &lent);
  }

  /// ‖K‖ ≤ max (|K|x)ᵢ/xᵢ for any positive x, and a few power steps make that tight.
  double norm_bound() const {
    std::vector<double> x(size, 1);
    std::vector<double> next(size);
    double bound = 0;
    for (int step = 0; step < 8; ++step, x.swap(next)) {
      const double shift = 1 + bound / 4;
      bound = 0;
      for (PetscInt row = 0; row < size; ++row) {
        double sum = 0;
        for (PetscInt i = offsets[row]; i < offsets[row + 1]; ++i) {
          sum += std::abs(values[i]) * x[columns[i]];
        }
        bound = std::max(bound, sum / x[row]);
        next[row] = x[row] + sum / shift;
      }
    }
    return bound > 0 ? bound : 1;
  }

  /// older += factor·K·newer and sum += coefficient·older, on the rows `range`.
  void recur(hpc::Range range, double factor, double coefficient, Workspace& work) const {
    for (std::uint64_t row = range.begin; row < range.end; ++row) {
      Lanes product{};
      for (PetscInt i = offsets[row]; i < offsets[row + 1]; ++i) {
        const Lanes& source = work.newer[columns[i]];
#pragma omp simd
        for (std::size_t lane = 0; lane < product.size(); ++lane) {
          product[lane] += values[i] * source[lane];
        }
      }
      Lanes& older = work.older[row];
      Lanes& sum = work.sum[row];
#pragma omp simd
      for (std::size_t lane = 0; lane < product.size(); ++lane) {
        older[lane] += factor * product[lane];
        sum[lane] += coefficient * older[lane];
      }
    }
  }

  Mat matrix;
  PetscInt size = 0;
  PetscBool lent = PETSC_FALSE;
  const PetscInt* offsets = nullptr;
  const PetscInt* columns = nullptr;
  const PetscScalar* values = nullptr;
};

Propagator::Propagator(const Basis& basis, const Driver& driver)
    : basis_(basis),
      parts_(driver.is_real() ? 1 : 2),
      generator_(real_form(Drive(basis, driver), parts_)),
      radius_(Rows(generator_).norm_bound()) {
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

void Propagator::compute(double theta, hpc::Range which, const Consumer& consume) {
  if (which.size() == 0) return;
  const Rows rows(generator_);
  const std::vector<double> coefficients = chebyshev_coefficients(theta * radius_);
  if (workspaces_.size() < which.size()) workspaces_.resize(which.size());
  hpc::on_threads(static_cast<int>(which.size()), [&](int thread) {
    expand(rows, coefficients, blocks_[which.begin + thread], workspaces_[thread]);
    consume(which.begin + thread, workspaces_[thread].sum);
  });
}

// The terms Cₖ = iᵏTₖ(x/i) of x = K/radius obey Cₖ₊₁ = 2xCₖ + Cₖ₋₁. A real drive changes the size
// of a set by exactly one, so each term lives on every other size.
void Propagator::expand(const Rows& rows, std::span<const double> coefficients, hpc::Range block,
                        Workspace& work) const {
  for (auto* vector : {&work.older, &work.newer, &work.sum}) vector->assign(rows.size, Lanes{});
  const std::span<const SetIndex> starts = basis_.maximal_sets().subspan(block.begin, block.size());
  for (std::size_t lane = 0; lane < starts.size(); ++lane) {
    work.newer[parts_ * starts[lane]][lane] = 1;
    work.sum[parts_ * starts[lane]][lane] = coefficients[0];
  }
  const Vertex start_size = basis_.size_of(starts[0]);
  for (std::size_t k = 1; k < coefficients.size(); ++k) {
    for (Vertex size = 0; size <= basis_.mis_size(); ++size) {
      if (size + k < start_size || (parts_ == 1 && (size + start_size + k) % 2 == 1)) continue;
      rows.recur({parts_ * basis_.first_of_size(size), parts_ * basis_.first_of_size(size + 1)},
                 (k == 1 ? 1 : 2) / radius_, coefficients[k], work);
    }
    work.older.swap(work.newer);
  }
}

double Propagator::noise(double theta) const {
  if (theta == 0) return 0;
  const double z = theta * radius_;
  return std::max(std::numeric_limits<double>::epsilon() * std::min(z * z, 2 + z),
                  std::numeric_limits<double>::min());
}

}  // namespace misca::qca
