#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "hpc/checkpoint.hpp"

// A checkpoint on the disk. No two ranks write to one file, since on NFS they can undo each other.
//
//     PATH                 a header, the state, and the leader's slice of the array
//     PATH.DIGEST.START    another rank's slice, which begins at element START
//
// PATH is renamed into place last, so it always leads to whole slices.
namespace misca::hpc {

struct CheckpointHeader {
  std::uint64_t state_bytes = 0;
  std::uint64_t array_length = 0;
  std::uint64_t digest = 0;  ///< Of the state and the array, however that is divided.
};

/// Collective.
CheckpointHeader describe_checkpoint(const Team& team, const base::Bytes& state,
                                     Slice<const double> array);

/// Collective. If it throws std::runtime_error, the checkpoint before it still stands.
void write_checkpoint(const Team& team, const std::filesystem::path& path,
                      const CheckpointHeader& header, const base::Bytes& state,
                      Slice<const double> array);

/// A checkpoint that was read through, and agrees with its digest.
class StoredCheckpoint {
 public:
  /// Collective. Throws std::runtime_error if it is damaged.
  StoredCheckpoint(const Team& team, std::filesystem::path path);

  const CheckpointHeader& header() const { return header_; }
  const base::Bytes& state() const { return state_; }

  /// Fills any slice of the array. Not collective.
  void read(Slice<double> array) const;

 private:
  void read_all_but_array();

  std::filesystem::path path_;
  CheckpointHeader header_;
  base::Bytes state_;
  std::vector<std::uint64_t> ends_;  ///< Of each file's slice, PATH first.
};

}  // namespace misca::hpc
