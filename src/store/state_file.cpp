#include "store/state_file.hpp"

#include <array>
#include <complex>
#include <cstdint>
#include <string_view>
#include <vector>

#include "hpc/hdf5.hpp"

namespace misca::store {
namespace {

using hpc::Hdf5Id;

/// The compound that h5py reads as complex128.
Hdf5Id complex_type() {
  Hdf5Id type(MISCA_HDF5(H5Tcreate(H5T_COMPOUND, sizeof(std::complex<double>))));
  MISCA_HDF5(H5Tinsert(type, "r", 0, H5T_NATIVE_DOUBLE));
  MISCA_HDF5(H5Tinsert(type, "i", sizeof(double), H5T_NATIVE_DOUBLE));
  return type;
}

Hdf5Id create_matrix(hid_t file, const char* name, hid_t type, std::array<hsize_t, 2> shape,
                     std::string_view description) {
  const Hdf5Id space(MISCA_HDF5(H5Screate_simple(2, shape.data(), nullptr)));
  Hdf5Id dataset(
      MISCA_HDF5(H5Dcreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
  const Hdf5Id scalar(MISCA_HDF5(H5Screate(H5S_SCALAR)));
  const Hdf5Id text(MISCA_HDF5(H5Tcopy(H5T_C_S1)));
  MISCA_HDF5(H5Tset_size(text, description.size()));
  MISCA_HDF5(H5Tset_strpad(text, H5T_STR_NULLPAD));
  const Hdf5Id attribute(
      MISCA_HDF5(H5Acreate2(dataset, "description", text, scalar, H5P_DEFAULT, H5P_DEFAULT)));
  MISCA_HDF5(H5Awrite(attribute, text, description.data()));
  return dataset;
}

/// Not collective.
template <class Number>
void write_matrix_row(hid_t dataset, hid_t type, hsize_t row, const std::vector<Number>& values) {
  const std::array<hsize_t, 2> start{row, 0};
  const std::array<hsize_t, 2> shape{1, values.size()};
  const Hdf5Id memory(MISCA_HDF5(H5Screate_simple(2, shape.data(), nullptr)));
  const Hdf5Id place(MISCA_HDF5(H5Dget_space(dataset)));
  MISCA_HDF5(
      H5Sselect_hyperslab(place, H5S_SELECT_SET, start.data(), nullptr, shape.data(), nullptr));
  MISCA_HDF5(H5Dwrite(dataset, type, memory, place, H5P_DEFAULT, values.data()));
}

}  // namespace

void write_state(const std::filesystem::path& path, const hpc::Team& team, std::size_t order,
                 std::size_t vertices, hpc::Range rows,
                 const std::function<StateRow(std::size_t)>& row) {
  hpc::prepare_hdf5();
  const Hdf5Id access(MISCA_HDF5(H5Pcreate(H5P_FILE_ACCESS)));
  if (team.size() > 1) MISCA_HDF5(H5Pset_fapl_mpio(access, team.comm(), MPI_INFO_NULL));
  Hdf5Id file(MISCA_HDF5(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access)));
  const Hdf5Id complex = complex_type();
  Hdf5Id rho = create_matrix(file, "rho", complex, {order, order},
                             "The density matrix, between the configurations in basis.");
  Hdf5Id basis = create_matrix(file, "basis", H5T_NATIVE_UINT8, {order, vertices},
                               "Element (k, i) is 1 if vertex i is occupied in configuration k.");
  team.together([&] {
    for (std::size_t a = rows.begin; a < rows.end; ++a) {
      const auto [elements, occupations] = row(a);
      write_matrix_row(rho, complex, a, elements);
      write_matrix_row(basis, H5T_NATIVE_UINT8, a, occupations);
    }
  });
  rho.close();
  basis.close();
  file.close();
}

}  // namespace misca::store
