#include "hpc/checkpoint_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "base/file.hpp"
#include "base/hash.hpp"

namespace misca::hpc {
namespace {

namespace fs = std::filesystem;

fs::path slice_path(const fs::path& path, std::uint64_t digest, std::uint64_t start) {
  return fmt::format("{}.{:x}.{}", path.string(), digest, start);
}

std::uint64_t digest_of(Slice<const double> array) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < array.values.size(); ++i) {
    sum += base::hash_of(array.offset + i, array.values[i]);
  }
  return sum;
}

template <class T>
void read_exactly(const base::File& file, std::uint64_t position, std::span<T> values) {
  if (!file.read(position, {reinterpret_cast<char*>(values.data()), values.size_bytes()})) {
    throw std::runtime_error("it is cut short");
  }
}

void write_durably(const fs::path& path, std::initializer_list<std::string_view> parts) {
  const base::File file(path, base::File::Mode::write);
  file.truncate(0);
  std::uint64_t offset = 0;
  for (const std::string_view part : parts) {
    file.write(offset, part);
    offset += part.size();
  }
  file.sync();
}

/// Removes the slices of earlier saves, and of those that a kill cut short.
void remove_other_slices(const fs::path& path, std::uint64_t digest) {
  const std::string all = path.filename().string() + '.';
  const std::string kept = fmt::format("{}{:x}.", all, digest);
  std::error_code ignored;  // What stays goes with the folder.
  for (fs::directory_iterator file(path.parent_path(), ignored); file != fs::end(file);
       file.increment(ignored)) {
    const std::string name = file->path().filename();
    if (name.starts_with(all) && !name.starts_with(kept)) fs::remove(*file, ignored);
  }
}

}  // namespace

CheckpointHeader describe_checkpoint(const Team& team, const base::Bytes& state,
                                     Slice<const double> array) {
  std::array<std::uint64_t, 2> sums{array.values.size(), digest_of(array)};
  team.sum(sums);
  return {state.size(), sums[0], sums[1] + base::checksum(state)};
}

void write_checkpoint(const Team& team, const fs::path& path, const CheckpointHeader& header,
                      const base::Bytes& state, Slice<const double> array) {
  const fs::path mine = team.leads() ? fs::path(path.string() + ".draft")
                                     : slice_path(path, header.digest, array.offset);
  const bool writes = team.leads() || !array.values.empty();
  try {
    team.together([&] {
      const std::string_view values(reinterpret_cast<const char*>(array.values.data()),
                                    array.values.size_bytes());
      if (team.leads()) return write_durably(mine, {base::pack(header), state, values});
      if (writes) write_durably(mine, {values});
    });
  } catch (const std::runtime_error&) {
    std::error_code ignored;
    if (writes) fs::remove(mine, ignored);  // The journal needs the room.
    throw;
  }
  team.together([&] {
    if (!team.leads()) return;
    base::publish(mine, path);
    if (header.array_length > 0) remove_other_slices(path, header.digest);
  });
}

StoredCheckpoint::StoredCheckpoint(const Team& team, fs::path path) : path_(std::move(path)) {
  team.together([&] {
    if (team.leads()) read_all_but_array();
  });
  auto members = std::tie(header_, state_, ends_);
  base::Bytes known = base::pack(members);
  team.broadcast(known);
  members = base::unpack<std::tuple<CheckpointHeader, base::Bytes, decltype(ends_)>>(known);

  std::uint64_t digest = 0;
  team.together([&] {
    constexpr std::uint64_t piece_length = 1 << 17;
    const Range mine = team.part(header_.array_length);
    std::vector<double> piece;
    for (std::uint64_t start = mine.begin; start < mine.end; start += piece_length) {
      piece.resize(std::min(piece_length, mine.end - start));
      read({piece, start});
      digest += digest_of({piece, start});
    }
  });
  team.sum(std::span(&digest, 1));
  if (digest + base::checksum(state_) != header_.digest) {
    throw std::runtime_error("its checksum is wrong");
  }
}

void StoredCheckpoint::read_all_but_array() {
  const base::File file(path_, base::File::Mode::read);
  read_exactly(file, 0, std::span(&header_, 1));
  const std::uint64_t body_bytes = file.size() - sizeof header_;
  if (header_.state_bytes > body_bytes) throw std::runtime_error("it is cut short");
  state_.resize(header_.state_bytes);
  read_exactly(file, sizeof header_, std::span(state_));
  ends_ = {(body_bytes - state_.size()) / sizeof(double)};
  while (ends_.back() < header_.array_length) {
    const fs::path next = slice_path(path_, header_.digest, ends_.back());
    const std::uint64_t length = fs::exists(next) ? fs::file_size(next) / sizeof(double) : 0;
    if (length == 0) throw std::runtime_error("a part of it is missing");
    ends_.push_back(ends_.back() + length);
  }
}

void StoredCheckpoint::read(Slice<double> array) const {
  for (std::size_t k = 0; k < ends_.size(); ++k) {
    const std::uint64_t start = k == 0 ? 0 : ends_[k - 1];
    const std::uint64_t begin = std::max(start, array.offset);
    const std::uint64_t end = std::min(ends_[k], array.offset + array.values.size());
    if (begin >= end) continue;
    const fs::path file = k == 0 ? path_ : slice_path(path_, header_.digest, start);
    const std::uint64_t head = k == 0 ? sizeof header_ + state_.size() : 0;
    read_exactly(base::File(file, base::File::Mode::read), head + (begin - start) * sizeof(double),
                 array.values.subspan(begin - array.offset, end - begin));
  }
}

}  // namespace misca::hpc
