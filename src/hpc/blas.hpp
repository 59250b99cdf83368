#pragma once

#include <string>

// What no standard covers. The BLAS is asked at run time, since a system may exchange it.
namespace misca::hpc {

std::string blas_name();

bool can_set_blas_threads();

/// Does nothing unless can_set_blas_threads().
void set_blas_threads(int threads);

}  // namespace misca::hpc
