# The program, its C++ library and the Python package, from conda-forge alone. See docs/install.md.
context:
  version: "0.2.0"

package:
  name: misca
  version: ${{ version }}

source:
  path: ../..

build:
  script:
    - >-
      cmake -S . -B build-conda -G Ninja $CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release -DCMAKE_UNITY_BUILD=ON
      -DCMAKE_INSTALL_PREFIX=$PREFIX -DCMAKE_PREFIX_PATH=$PREFIX -DCMAKE_INSTALL_LIBDIR=lib
      -DMISCA_PYTHON=$PYTHON
    - cmake --build build-conda --target product --parallel $CPU_COUNT
    - cmake --install build-conda --component program
    - $PYTHON -m pip install . --no-deps --no-build-isolation

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - cmake
    - ninja
    - pkg-config
  host:
    - mpich
    - hdf5 * mpi_mpich_*
    - petsc * real_*
    - slepc * real_*
    - libopenblas * *openmp*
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
    - pip
    - setuptools
    - wheel
    # Not needed to build, but they must exist for this Python and this HDF5.
    - h5py
    - matplotlib-base
    - scipy
  run:
    - libopenblas * *openmp*
    - ${{ pin_compatible("nauty", upper_bound="x.x") }}
    - python
    - h5py
    - matplotlib-base
    - numpy
    - scipy

tests:
  - script:
      - >-
        python -c "import misca, networkx; assert all(misca.run('qca', graph=networkx.path_graph(7),
        theta=[0.1, 0.2], ranks=ranks)['cycles_to_target'][0] == 327 for ranks in (1, 2))"
      - misca qca --graph house --output house.h5
      - misca-plot house.h5
    requirements:
      run:
        - networkx

about:
  summary: Maximum Independent Set with probabilistic and quantum cellular automata
  license: MIT
  license_file: LICENSE
