#pragma once

#include <petscksp.h>

#include <optional>
#include <string>

#include "hpc/context.hpp"
#include "hpc/petsc.hpp"
#include "linalg/sparse_matrix.hpp"

// Assembled PETSc matrices, and their factorisation. All that takes one is collective.
namespace misca::linalg {

using Matrix = hpc::Owned<Mat, MatDestroy>;

/// The value of a PETSc option such as "-pc_type", if it was given.
std::optional<std::string> petsc_option(const char* name);
/// Whether any option that was given starts like this.
bool has_petsc_option_like(const char* start);

/// The square matrix of each rank's consecutive `rows`, whose columns count through the whole
/// matrix. Repeated elements add up, and the diagonal is always stored.
Matrix distributed_matrix(const hpc::Team& team, const SparseMatrix& rows);

/// shifted ← shift − matrix. It is created if it is empty.
void subtract_from(double shift, Mat matrix, Matrix& shifted);

/// Makes LU factors the solver's preconditioner, by MUMPS if PETSc has it. Options may overrule it.
void prefer_lu(KSP solver);

/// Whether the solver's preconditioner is a complete factorisation.
bool factorises(KSP solver);

/// Once the solver has its options: if it factorises, estimates the memory of that for `matrix`,
/// and throws TooLarge unless a rank has as much beyond the bytes `taken`.
void require_factors_fit(KSP solver, Mat matrix, double taken, const hpc::Context& context);

}  // namespace misca::linalg
