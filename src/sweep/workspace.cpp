#include "sweep/workspace.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>
#include <set>

#include "misca/errors.hpp"
#include "sweep/console.hpp"

namespace misca::sweep {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view lock_name = "lock";

/// misca-pca-20260131-120000.h5, with a number if that is taken. Creating the folder claims it.
fs::path claim_new_name(std::string_view command) {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> time{};
  std::strftime(time.data(), time.size(), "%Y%m%d-%H%M%S", localtime_r(&now, &local));
  for (int attempt = 1;; ++attempt) {
    fs::path name = fmt::format("misca-{}-{}{}.h5", command, time.data(),
                                attempt > 1 ? fmt::format("-{}", attempt) : "");
    require_writable(name, "--output", true);
    const fs::path folder = WorkFolder::beside(name).path;
    if (!fs::create_directory(folder)) continue;
    if (!fs::exists(name)) return name;
    fs::remove(folder);
  }
}

}  // namespace

fs::path WorkFolder::checkpoint_prefix(std::uint64_t row) const {
  return path / fmt::format("row-{}", row);
}

fs::path WorkFolder::state_file(std::uint64_t row) const {
  return path / fmt::format("state-{}.h5", row);
}

void WorkFolder::remove_checkpoints(const std::vector<std::uint64_t>& rows) const {
  if (rows.empty()) return;
  std::set<std::string> prefixes;
  for (const std::uint64_t row : rows) prefixes.insert(checkpoint_prefix(row).filename());
  std::error_code ignored;  // What stays goes with the folder.
  for (fs::directory_iterator file(path, ignored); file != fs::end(file); file.increment(ignored)) {
    const std::string name = file->path().filename();
    if (prefixes.contains(name.substr(0, name.find('.')))) fs::remove(*file, ignored);
  }
}

void require_writable(const fs::path& path, std::string_view option, bool may_replace) {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("{} {}: {}", option, path.string(), why));
  };
  std::error_code unreachable;  // Reported below, with its reason.
  const fs::file_status status = fs::status(path, unreachable);
  if (fs::is_other(status)) return;  // A device or a pipe.
  if (fs::is_directory(status)) refuse("it is a folder");
  if (fs::exists(status) && !may_replace) refuse("the file exists. --overwrite replaces it");
  if (access((fs::absolute(path).parent_path() / "").c_str(), W_OK | X_OK) != 0) {
    refuse(fmt::format("cannot write in its folder: {}", std::strerror(errno)));
  }
}

Workspace::Workspace(const Destination& destination, std::string_view command)
    : output_(destination.output.empty() ? claim_new_name(command) : destination.output),
      folder_(WorkFolder::beside(output_)) {
  const bool may_exist = destination.overwrite || destination.resume;
  require_writable(output_, "--output", may_exist);
  if (fs::is_other(output_)) {
    throw InputError(fmt::format("--output {}: it is no ordinary file", output_.string()));
  }
  fs::create_directory(folder_.path);
  const auto lock = lock_.emplace(folder_.path / lock_name, base::File::Mode::write).try_lock();
  if (lock == base::File::Lock::held_by_another) {
    throw InputError(fmt::format("another job is writing {}", output_.string()));
  }
  if (lock == base::File::Lock::unsupported) {
    warn("this file system has no locks. See to it that no other job writes " + output_.string());
  }
  if (!may_exist && fs::exists(folder_.journal())) {
    throw InputError(fmt::format(
        "{} holds an unfinished run. --resume goes on with it, and --overwrite discards it",
        folder_.path.string()));
  }
  fs::remove(folder_.stop_marker());
}

Workspace::~Workspace() {
  std::error_code ignored;
  if (fs::exists(folder_.journal(), ignored) || ignored) {
    fs::remove(folder_.draft(), ignored);
  } else {
    lock_.reset();  // Over NFS, a folder with an open file cannot be removed.
    fs::remove_all(folder_.path, ignored);
  }
}

void Workspace::clear() const {
  fs::remove(folder_.journal());  // First, since the rest means nothing without it.
  for (const auto& file : fs::directory_iterator(folder_.path)) {
    if (file.path().filename() != lock_name) fs::remove(file);
  }
}

void Workspace::publish_draft() const {
  base::publish(folder_.draft(), output_);
  clear();
}

}  // namespace misca::sweep
