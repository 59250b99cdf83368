#include "hpc/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "hpc/checkpoint_files.hpp"

namespace misca::hpc {
namespace {

constexpr double shortest_checkpoint_interval = 3;  // seconds
constexpr double work_per_save = 30;                // so saving costs at most 1/30 of the time

void discard_checkpoint(const Context& context, const std::filesystem::path& path,
                        std::string_view reason) {
  context.warn(fmt::format("the checkpoint {} is damaged ({}), so its work is done again",
                           path.string(), reason));
  std::error_code ignored;
  if (context.team.leads()) std::filesystem::remove(path, ignored);
}

std::optional<StoredCheckpoint> find_checkpoint(const Context& context,
                                                const std::filesystem::path& path) {
  const Team& team = context.team;
  std::error_code absent;
  if (path.empty() || !team.any(team.leads() && std::filesystem::exists(path, absent))) return {};
  try {
    return StoredCheckpoint(team, path);
  } catch (const std::runtime_error& damage) {
    discard_checkpoint(context, path, damage.what());
    return {};
  }
}

}  // namespace

Checkpoint::Checkpoint(const Context& context, std::string_view name)
    : context_(context), path_(context.checkpoint_prefix), interval_(shortest_checkpoint_interval) {
  if (!path_.empty()) path_ += fmt::format(".{}.checkpoint", name);
}

bool Checkpoint::due() const { return context_.team.any(since_save_.seconds() > interval_); }

std::uint64_t Checkpoint::saved_length() const {
  const std::optional<StoredCheckpoint> stored = find_checkpoint(context_, path_);
  return stored ? stored->header().array_length : 0;
}

bool Checkpoint::read(Slice<double> array,
                      const std::function<bool(std::string_view)>& take_state) {
  const Team& team = context_.team;
  const std::optional<StoredCheckpoint> found = find_checkpoint(context_, path_);
  if (!found) return false;
  const StoredCheckpoint& stored = *found;
  try {
    if (team.sum(array.values.size()) != stored.header().array_length ||
        !take_state(stored.state())) {
      throw std::runtime_error("it has the wrong size");
    }
  } catch (const std::runtime_error& misfit) {
    discard_checkpoint(context_, path_, misfit.what());
    return false;
  }
  team.together([&] { stored.read(array); });
  digest_on_disk_ = describe_checkpoint(team, stored.state(), {array.values, array.offset}).digest;
  if (digest_on_disk_ != stored.header().digest) {
    throw std::runtime_error(path_.string() + " changed while it was read. Resume again");
  }
  return true;
}

void Checkpoint::write(const base::Bytes& state, Slice<const double> array) {
  const base::Stopwatch saving;
  const CheckpointHeader header = describe_checkpoint(context_.team, state, array);
  try {
    // Slices are named by the digest, so saving the same again would write over the only copy.
    if (header.digest != digest_on_disk_) {
      write_checkpoint(context_.team, path_, header, state, array);
    }
    digest_on_disk_ = header.digest;
  } catch (const std::runtime_error& error) {
    if (!std::exchange(failed_before_, true)) {
      context_.warn(
          fmt::format("{}. A stop loses this row's work since its last checkpoint", error.what()));
    }
  }
  interval_ = std::max(shortest_checkpoint_interval, work_per_save * saving.seconds());
  since_save_.restart();
}

}  // namespace misca::hpc
