#include "linalg/petsc_solvers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <vector>

namespace misca::linalg {
namespace {

PC preconditioner_of(KSP solver) {
  PC preconditioner = nullptr;
  MISCA_PETSC(KSPGetPC(solver, &preconditioner));
  return preconditioner;
}

/// The bytes of the factors and of the work towards them, on the rank that needs most.
double factorisation_bytes(Mat matrix, [[maybe_unused]] double order) {
#ifdef PETSC_HAVE_MUMPS
  constexpr PetscInt largest_megabytes = 16;  // An index into MUMPS's INFOG.
  Matrix factors;
  MatFactorInfo settings;
  PetscInt megabytes = 0;
  MISCA_PETSC(MatFactorInfoInitialize(&settings));
  MISCA_PETSC(MatGetFactor(matrix, MATSOLVERMUMPS, MAT_FACTOR_LU, factors.out()));
  MISCA_PETSC(MatLUFactorSymbolic(factors, matrix, nullptr, nullptr, &settings));
  MISCA_PETSC(MatMumpsGetInfog(factors, largest_megabytes, &megabytes));
  return 1.25e6 * megabytes;  // Pivoting adds to what the analysis foresees.
#else
  return (sizeof(double) + sizeof(PetscInt)) * order * order;
#endif
}

}  // namespace

std::optional<std::string> petsc_option(const char* name) {
  std::array<char, 128> value{};
  PetscBool given = PETSC_FALSE;
  if (PetscInitializeCalled == PETSC_TRUE)
    MISCA_PETSC(PetscOptionsGetString(nullptr, nullptr, name, value.data(), value.size(), &given));
  return given == PETSC_TRUE ? std::optional<std::string>(value.data()) : std::nullopt;
}

bool has_petsc_option_like(const char* start) {
  char* all = nullptr;
  MISCA_PETSC(PetscOptionsGetAll(nullptr, &all));
  const bool found = fmt::format(" {}", all).find(fmt::format(" {}", start)) != std::string::npos;
  MISCA_PETSC(PetscFree(all));
  return found;
}

Matrix distributed_matrix(const hpc::Team& team, const SparseMatrix& rows) {
  const auto count = static_cast<PetscInt>(rows.order());
  std::vector<std::uint64_t> counts(team.size());
  counts[team.rank()] = rows.order();
  team.sum(counts);
  const std::uint64_t first = std::reduce(counts.begin(), counts.begin() + team.rank());

  std::vector<PetscInt> starts{0};
  std::vector<PetscInt> columns;
  std::vector<double> values;
  const auto add = [&](std::uint64_t column, double value) {
    const auto index = static_cast<PetscInt>(column);
    if (std::ssize(columns) == starts.back() || columns.back() != index) {
      columns.push_back(index);
      values.push_back(0);
    }
    values.back() += value;
  };
  for (std::size_t row = 0; row < rows.order(); ++row) {
    rows.each_in_row(
        row, [&](auto column, double x) { column < first + row ? add(column, x) : void(); });
    add(first + row, 0);
    rows.each_in_row(
        row, [&](auto column, double x) { column >= first + row ? add(column, x) : void(); });
    starts.push_back(static_cast<PetscInt>(columns.size()));
  }
  Matrix matrix;
  MISCA_PETSC(MatCreate(team.comm(), matrix.out()));
  MISCA_PETSC(MatSetSizes(matrix, count, count, PETSC_DETERMINE, PETSC_DETERMINE));
  MISCA_PETSC(MatSetType(matrix, MATAIJ));
  MISCA_PETSC((team.size() == 1 ? MatSeqAIJSetPreallocationCSR : MatMPIAIJSetPreallocationCSR)(
      matrix, starts.data(), columns.data(), values.data()));
  return matrix;
}

void subtract_from(double shift, Mat matrix, Matrix& shifted) {
  if (shifted == nullptr) {
    MISCA_PETSC(MatDuplicate(matrix, MAT_COPY_VALUES, shifted.out()));
  } else {
    MISCA_PETSC(MatCopy(matrix, shifted, SAME_NONZERO_PATTERN));
  }
  MISCA_PETSC(MatScale(shifted, -1));
  MISCA_PETSC(MatShift(shifted, shift));
}

void prefer_lu(KSP solver) {
#ifdef PETSC_HAVE_MUMPS
  // Another preconditioner, such as ILU, must not inherit the package.
  const char* prefix = nullptr;
  MISCA_PETSC(KSPGetOptionsPrefix(solver, &prefix));
  const std::string option = fmt::format("-{}pc_type", prefix != nullptr ? prefix : "");
  if (petsc_option(option.c_str()).value_or(PCLU) != PCLU) return;
  MISCA_PETSC(PCSetType(preconditioner_of(solver), PCLU));
  MISCA_PETSC(PCFactorSetMatSolverType(preconditioner_of(solver), MATSOLVERMUMPS));
#else
  int ranks = 1;
  MPI_Comm_size(PetscObjectComm(reinterpret_cast<PetscObject>(solver)), &ranks);
  MISCA_PETSC(PCSetType(preconditioner_of(solver), ranks == 1 ? PCLU : PCREDUNDANT));
#endif
}

bool factorises(KSP solver) {
  PCType type = nullptr;
  MISCA_PETSC(PCGetType(preconditioner_of(solver), &type));
  const std::string_view name = type != nullptr ? type : "";
  return name == PCLU || name == PCREDUNDANT;
}

void require_factors_fit(KSP solver, Mat matrix, double taken, const hpc::Context& context) {
  if (!factorises(solver)) return;
  PetscInt order = 0;
  MISCA_PETSC(MatGetSize(matrix, &order, nullptr));
  // The analysis is spared where even dense factors would fit.
  const double dense = 2 * sizeof(double) * std::pow(order, 2);
  if (!context.team.any(taken + dense > context.memory)) return;
  context.require_memory(taken + factorisation_bytes(matrix, order),
                         fmt::format("factorising a matrix of order {}", order),
                         "Use more ranks, or an iterative solver.");
}

}  // namespace misca::linalg
