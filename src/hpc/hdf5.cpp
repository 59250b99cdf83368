#include "hpc/hdf5.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

namespace misca::hpc {

hid_t check_hdf5(hid_t result, const char* call) {
  if (result >= 0) return result;
  std::string reason;
  const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
  // A failed system call comes as a page of detail around: error message = '…'
  constexpr std::string_view marker = "error message = '";
  if (const std::size_t found = reason.find(marker); found != std::string::npos) {
    reason.erase(0, found + marker.size());
    reason = reason.substr(0, reason.find('\''));
  }
  const std::string_view text = call;
  throw std::runtime_error(fmt::format("{} (HDF5, {})", reason, text.substr(0, text.find('('))));
}

void prepare_hdf5() {
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
  H5dont_atexit();  // Its clean-up crashes on a file that could not be closed.
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

}  // namespace misca::hpc
