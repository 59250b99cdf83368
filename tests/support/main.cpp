#include <gtest/gtest.h>

#include "hpc/petsc.hpp"
#include "hpc/session.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const misca::hpc::MpiSession mpi;
  const misca::hpc::PetscSession petsc("");
  return RUN_ALL_TESTS();
}
