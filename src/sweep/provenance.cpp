#include "sweep/provenance.hpp"

#include <fmt/core.h>
#include <hdf5.h>
#include <petscversion.h>
#include <slepcversion.h>

#include <array>
#include <ctime>

#include "base/text.hpp"
#include "hpc/blas.hpp"
#include "hpc/team.hpp"
#include "misca_version.hpp"

namespace misca::sweep {
namespace {

std::string library_versions() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> mpi{};
  int length = 0;
  MPI_Get_library_version(mpi.data(), &length);
  const std::string_view mpi_text = mpi.data();
  unsigned major = 0;
  unsigned minor = 0;
  unsigned patch = 0;
  H5get_libversion(&major, &minor, &patch);
  return fmt::format("{}; PETSc {}.{}.{}; SLEPc {}.{}.{}; HDF5 {}.{}.{}; {}; {}",
                     mpi_text.substr(0, mpi_text.find_first_of(",\n")), PETSC_VERSION_MAJOR,
                     PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR, SLEPC_VERSION_MAJOR,
                     SLEPC_VERSION_MINOR, SLEPC_VERSION_SUBMINOR, major, minor, patch,
                     hpc::blas_name(), build::compiled_with);
}

}  // namespace

std::string version_text() {
  return fmt::format("misca {} ({})\n{}\n", build::version, build::commit, library_versions());
}

store::Launch describe_launch(const std::string& command_line, int threads) {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  std::array<char, 32> started{};
  std::strftime(started.data(), started.size(), "%FT%TZ", gmtime_r(&now, &utc));
  return {started.data(),     base::printable(command_line), build::version, build::commit,
          library_versions(), hpc::Team::world().size(),     threads};
}

}  // namespace misca::sweep
