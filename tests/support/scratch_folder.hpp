#pragma once

#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>

#include "hpc/team.hpp"

namespace misca {

/// An empty folder that the whole team sees, and that goes with this object. Collective.
class ScratchFolder {
 public:
  explicit ScratchFolder(const hpc::Team& team = {}) : team_(team) {
    std::string name = std::filesystem::temp_directory_path() / "misca-test-XXXXXX";
    if (team.leads() && mkdtemp(name.data()) == nullptr) throw std::runtime_error("no " + name);
    team.broadcast(name);
    path_ = name;
  }
  ~ScratchFolder() {
    team_.wait_for_all();
    std::error_code ignored;
    if (team_.leads()) std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  hpc::Team team_;
  std::filesystem::path path_;
};

}  // namespace misca
