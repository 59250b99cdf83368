#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "misca/errors.hpp"

struct z_stream_s;

namespace misca::base {

/// A source that cannot be read, unpacked or decoded, or is past a limit. The message names it.
struct UnreadableText : InputError {
  using InputError::InputError;
};

/// The bytes of a file, a pipe or a string, which can be read again from the start.
class ByteInput {
 public:
  /// Opens a file, or standard input for `-`.
  explicit ByteInput(const std::string& path);
  ByteInput(std::string name, std::string content);
  ByteInput(ByteInput&& other) noexcept;
  ~ByteInput();

  const std::string& name() const { return name_; }

  /// The number of bytes read, which is less than the buffer holds only at the end.
  std::size_t read(std::span<char> buffer);
  void rewind() { offset_ = 0; }

  /// Promises that rewind() is not called again, so that a pipe need not be kept in memory.
  void read_once() { keeps_ = false; }

 private:
  std::string name_;
  int descriptor_ = -1;
  std::int64_t file_start_ = -1;  ///< Negative unless the source is a regular file.
  std::uint64_t offset_ = 0;
  std::string kept_;
  bool keeps_ = true;
};

/// Past `free_bytes`, gzip data may grow by at most `max_ratio`. Real graphs shrink 3 to 30 times.
inline constexpr std::uint64_t gzip_free_bytes = std::uint64_t{256} << 20;
inline constexpr std::uint64_t gzip_max_ratio = 200;

/// Reads a source block by block, and unpacks it if it is gzip data.
class Unpacker {
 public:
  /// Replaces `block` with the next bytes, which are none only at the end.
  void next(ByteInput& input, std::string& block);

 private:
  struct EndInflation {
    void operator()(z_stream_s* stream) const;
  };
  void inflate_into(ByteInput& input, std::string& block);

  std::unique_ptr<z_stream_s, EndInflation> stream_;
  std::string packed_;
  std::uint64_t packed_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  bool started_ = false;
  bool inside_member_ = false;
};

}  // namespace misca::base
