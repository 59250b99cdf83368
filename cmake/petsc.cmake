# Finds PETSc and SLEPc where PETSC_DIR, PETSC_ARCH and SLEPC_DIR point, as CMake variables or in
# the environment, or else on the system, and refuses builds of them that misca cannot use.
foreach(variable PETSC_DIR PETSC_ARCH SLEPC_DIR)
  if(NOT DEFINED ${variable})
    set(${variable} "$ENV{${variable}}")
  endif()
endforeach()
foreach(folder ${PETSC_DIR} ${SLEPC_DIR})
  set(ENV{PKG_CONFIG_PATH}
    "${folder}/${PETSC_ARCH}/lib/pkgconfig:${folder}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endforeach()
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)
pkg_check_modules(SLEPC REQUIRED IMPORTED_TARGET SLEPc>=3.18)

# petsc_configuration(RESULT FOLDER...): the petscconf.h that a compiler would find there.
function(petsc_configuration result)
  find_file(found petscconf.h HINTS ${ARGN} NO_CACHE NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH REQUIRED)
  file(REAL_PATH ${found} found)
  set(${result} ${found} PARENT_SCOPE)
endfunction()

petsc_configuration(petsc_header ${PETSC_INCLUDE_DIRS})
file(READ ${petsc_header} petsc_settings)
if(petsc_settings MATCHES "#define PETSC_USE_COMPLEX ")
  set(petsc_fault "has complex scalars")
elseif(NOT petsc_settings MATCHES "#define PETSC_USE_REAL_DOUBLE ")
  set(petsc_fault "is not in double precision")
elseif(petsc_settings MATCHES "#define PETSC_HAVE_MPIUNI ")
  set(petsc_fault "was built without MPI")
elseif(petsc_settings MATCHES "#define PETSC_HAVE_64BIT_BLAS_INDICES ")
  set(petsc_fault "calls a BLAS with 64-bit integers, whose names clash with those of the usual one")
else()
  petsc_configuration(slepc_header ${SLEPC_INCLUDE_DIRS})
  if(NOT slepc_header STREQUAL petsc_header)
    set(petsc_fault "is not the one that SLEPc was built with, ${slepc_header}")
  endif()
endif()
if(petsc_fault)
  message(FATAL_ERROR "The PETSc of ${petsc_header} ${petsc_fault}. misca needs a PETSc with MPI "
    "and real doubles, with indices of 32 or 64 bits, and its SLEPc. Set PETSC_DIR and SLEPC_DIR, "
    "in a new build folder.")
endif()
