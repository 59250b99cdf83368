# The target misca::blas: any BLAS and LAPACK with 32-bit integers, and <cblas.h>. OpenBLAS is
# preferred unless BLA_VENDOR, or BLAS_LIBRARIES and LAPACK_LIBRARIES, name another.
add_library(misca::blas INTERFACE IMPORTED)
# hpc/blas.cpp looks its calls up by name.
target_link_libraries(misca::blas INTERFACE ${CMAKE_DL_LIBS})

if(NOT BLA_VENDOR AND NOT DEFINED ENV{BLA_VENDOR} AND NOT BLAS_LIBRARIES)
  pkg_check_modules(OPENBLAS QUIET IMPORTED_TARGET openblas)
  if(OPENBLAS_FOUND)
    target_link_libraries(misca::blas INTERFACE PkgConfig::OPENBLAS)
    return()
  endif()
endif()

set(BLA_SIZEOF_INTEGER 4)
find_package(LAPACK REQUIRED)
target_link_libraries(misca::blas INTERFACE LAPACK::LAPACK)

include(CheckFunctionExists)
set(CMAKE_REQUIRED_LIBRARIES LAPACK::LAPACK)
check_function_exists(cblas_dgemm BLAS_HAS_CBLAS)
unset(CMAKE_REQUIRED_LIBRARIES)
if(NOT BLAS_HAS_CBLAS)
  find_library(CBLAS_LIBRARY cblas REQUIRED)
  target_link_libraries(misca::blas INTERFACE ${CBLAS_LIBRARY})
endif()

# The header's name and folder differ between libraries, and some leave out its C linkage.
find_file(CBLAS_HEADER NAMES cblas.h mkl_cblas.h HINTS $ENV{MKLROOT}/include
  PATH_SUFFIXES flexiblas openblas blis mkl REQUIRED)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/cblas/cblas.h CONTENT [[
#pragma once
#include <complex>
extern "C" {
#include "@CBLAS_HEADER@"
}
]])
target_include_directories(misca::blas INTERFACE ${PROJECT_BINARY_DIR}/cblas)
