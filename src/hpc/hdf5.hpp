#pragma once

#include <hdf5.h>

#include <utility>

namespace misca::hpc {

/// Returns `result`, or throws std::runtime_error, naming `call` and HDF5's reason, if it is
/// negative.
hid_t check_hdf5(hid_t result, const char* call);

/// Keeps HDF5 from printing its own errors, and from locking files, which some cluster file systems
/// refuse. Call it before opening a file.
void prepare_hdf5();

/// The owner of any HDF5 identifier: `Hdf5Id space(MISCA_HDF5(H5Screate(H5S_SCALAR)));`
class Hdf5Id {
 public:
  Hdf5Id() = default;
  explicit Hdf5Id(hid_t id) : id_(id) {}
  Hdf5Id(Hdf5Id&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Hdf5Id& operator=(Hdf5Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Hdf5Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

  /// Closes it now and throws if that fails, as it can for a file on a full disk.
  void close() { check_hdf5(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)), "closing"); }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

}  // namespace misca::hpc

#define MISCA_HDF5(call) ::misca::hpc::check_hdf5((call), #call)
