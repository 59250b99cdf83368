# Everything that misca needs to be built, tested and plotted, for a machine without root.
# tools/setup makes this environment by itself; docs/install.md says how to use it.
name: misca
channels:
  - conda-forge
dependencies:
  - cxx-compiler
  - c-compiler
  - binutils
  - cmake
  - ninja
  - pkg-config
  # For Open MPI, write openmpi in both lines.
  - mpich
  - hdf5=*=mpi_mpich*
  - petsc=*=real*
  - slepc=*=real*
  - libblas=*=*openblas
  - libopenblas=*=*openmp*
  - openblas
  - libboost-devel
  - libhwy
  - eigen
  - fmt
  - nlohmann_json
  - expat
  - nauty
  - nlopt
  - zlib
  - python
  - h5py
  - matplotlib-base
  - scipy
  # For the tests alone.
  - gtest
  - gmock
  - pytest
  - networkx
  - pandas
  - nbclient
  - ipykernel
  - pip
  - setuptools
  - wheel
  - qutip
  - jsonschema
  - cliquer
  - time
  - git
