#include "hpc/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/file.hpp"
#include "base/hash.hpp"

namespace misca::hpc {
namespace {

constexpr double shortest_checkpoint_interval = 3;  // seconds
constexpr double work_per_save = 30;                // so saving costs at most 1/30 of the time

/// The file holds this, the state and the array.
struct CheckpointHeader {
  std::uint64_t state_bytes = 0;
  std::uint64_t array_length = 0;
  std::uint64_t digest = 0;

  std::uint64_t position(std::uint64_t index) const {
    return sizeof(CheckpointHeader) + state_bytes + index * sizeof(double);
  }
  bool operator==(const CheckpointHeader&) const = default;
};

/// The digest is a sum over elements, so that it does not depend on how the array is divided.
CheckpointHeader describe(const Team& team, const base::Bytes& state, Slice<const double> array) {
  std::array<std::uint64_t, 2> sums{array.values.size(), 0};
  for (std::size_t i = 0; i < array.values.size(); ++i) {
    sums[1] += base::hash_of(array.offset + i, array.values[i]);
  }
  team.sum(sums);
  return {state.size(), sums[0], sums[1] + base::checksum(state)};
}

}  // namespace

Checkpoint::Checkpoint(const Context& context, std::string_view name)
    : context_(context), path_(context.checkpoint_prefix), interval_(shortest_checkpoint_interval) {
  if (!path_.empty()) path_ += fmt::format(".{}.checkpoint", name);
}

bool Checkpoint::due() const { return context_.team.any(since_save_.seconds() > interval_); }

std::uint64_t Checkpoint::saved_length() const {
  CheckpointHeader header;
  context_.team.together([&] {
    if (!context_.team.leads() || path_.empty() || !std::filesystem::exists(path_)) return;
    const base::File file(path_, base::File::Mode::read);
    file.read(0, {reinterpret_cast<char*>(&header), sizeof header});
    if (header.array_length > file.size() / sizeof(double)) header = {};  // restore() will say so.
  });
  return static_cast<std::uint64_t>(context_.team.max(static_cast<double>(header.array_length)));
}

std::optional<base::Bytes> Checkpoint::read(Slice<double> array) const {
  const Team& team = context_.team;
  if (path_.empty() || !team.any(team.leads() && std::filesystem::exists(path_))) return {};
  CheckpointHeader header;
  base::Bytes state;
  bool whole = false;
  team.together([&] {
    const base::File file(path_, base::File::Mode::read);
    whole = file.read(0, {reinterpret_cast<char*>(&header), sizeof header}) &&
            header.state_bytes <= file.size();
    if (!whole) return;
    state.resize(header.state_bytes);
    whole = file.read(sizeof header, state) &&
            file.read(header.position(array.offset),
                      {reinterpret_cast<char*>(array.values.data()), array.values.size_bytes()});
  });
  if (team.any(!whole) || team.any(header != describe(team, state, {array.values, array.offset}))) {
    throw std::runtime_error(
        fmt::format("the checkpoint {} is damaged. Delete it, and --resume starts that row again",
                    path_.string()));
  }
  return state;
}

void Checkpoint::write(const base::Bytes& state, Slice<const double> array) {
  const base::Stopwatch saving;
  const Team& team = context_.team;
  const CheckpointHeader header = describe(team, state, array);
  const std::filesystem::path draft = path_.string() + ".draft";
  team.together([&] {
    if (team.leads())
      base::File(draft, base::File::Mode::write).write(0, base::pack(header) + state);
  });
  team.together([&] {
    if (array.values.empty()) return;
    const base::File file(draft, base::File::Mode::write);
    file.write(header.position(array.offset),
               {reinterpret_cast<const char*>(array.values.data()), array.values.size_bytes()});
    file.sync();
  });
  team.together([&] {
    if (team.leads()) base::publish(draft, path_);
  });
  interval_ = std::max(shortest_checkpoint_interval, work_per_save * saving.seconds());
  since_save_.restart();
}

}  // namespace misca::hpc
