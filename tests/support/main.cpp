#include <gtest/gtest.h>

#include "hpc/petsc.hpp"
#include "hpc/session.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const misca::hpc::MpiSession mpi;
  misca::hpc::use_threads(1);  // BLAS threads would only spin on matrices this small.
  const misca::hpc::PetscSession petsc("");
  return RUN_ALL_TESTS();
}
