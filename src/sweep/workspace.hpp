#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "base/file.hpp"
#include "sweep/request.hpp"

namespace misca::sweep {

/// The names in the folder OUTPUT.partial, which holds a run until its output is whole.
struct WorkFolder {
  std::filesystem::path path;

  static WorkFolder beside(const std::filesystem::path& output) {
    return {output.string() + ".partial"};
  }

  std::filesystem::path journal() const { return path / "journal"; }
  std::filesystem::path draft() const { return path / "draft.h5"; }
  /// Tells a job script of a stop that had to abort the ranks, whose exit code Slurm may lose.
  std::filesystem::path stop_marker() const { return path / "stopped"; }
  std::filesystem::path checkpoint_prefix(std::uint64_t row) const;
  std::filesystem::path state_file(std::uint64_t row) const;
  void remove_checkpoints(const std::vector<std::uint64_t>& rows) const;
};

/// Throws InputError if `path` cannot be created, or exists and may not be replaced.
void require_writable(const std::filesystem::path& path, std::string_view option, bool may_replace);

/// The sole right to write one output. It removes its folder unless that holds a journal.
class Workspace {
 public:
  /// Throws InputError if the output is in the way or in another job's hands.
  Workspace(const Destination& destination, std::string_view command);
  ~Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  const std::filesystem::path& output() const { return output_; }
  const WorkFolder& folder() const { return folder_; }

  /// Forgets an unfinished run.
  void clear() const;

  /// Puts the draft in the output's place, and then forgets the run.
  void publish_draft() const;

 private:
  std::filesystem::path output_;
  WorkFolder folder_;
  std::optional<base::File> lock_;
};

}  // namespace misca::sweep
