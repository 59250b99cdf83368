#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/byte_input.hpp"
#include "base/text_decoder.hpp"

namespace misca::base {

inline constexpr std::uint64_t max_text_bytes = std::uint64_t{16} << 30;
inline constexpr std::size_t max_line_bytes = std::size_t{64} << 20;

/// Streams the unpacked and decoded text of a source, by lines or by characters. Throws
/// UnreadableText. A view that it returns lasts until the next call.
class TextInput {
 public:
  static constexpr int end = -1;

  explicit TextInput(ByteInput bytes) : bytes_(std::move(bytes)) {}

  const std::string& name() const { return bytes_.name(); }

  /// The line that was read from last, counted from 1.
  std::uint64_t line_number() const { return line_ends_ + (inside_line_ ? 1 : 0); }
  std::uint64_t next_line_number() const { return line_ends_ + 1; }  ///< Of the next byte.
  bool met_latin1() const { return decoder_.met_latin1(); }

  /// The next `count` bytes, or all that are left, without taking them.
  std::string_view ahead(std::size_t count);

  /// The next line without its end, or nothing after the last.
  std::optional<std::string_view> line();

  /// The next byte, or `end`.
  int peek() {
    return position_ < text_.size() || refill() ? static_cast<unsigned char>(text_[position_])
                                                : end;
  }
  int get() {
    const int c = peek();
    if (c == end) return end;
    ++position_;
    inside_line_ = c != '\n';
    line_ends_ += inside_line_ ? 0 : 1;
    return c;
  }

  /// Takes all that is left, and throws if that is more than `max_bytes`.
  std::string rest(std::size_t max_bytes);

  /// The first bytes of the source, unpacked but not decoded, up to `count`. It rewinds.
  std::string first_bytes(std::size_t count);

  void rewind();

  /// Promises that rewind() is not called again.
  void read_once() { bytes_.read_once(); }

 private:
  /// Adds text behind what is unread. False at the end.
  bool refill();

  ByteInput bytes_;
  Unpacker unpacker_;
  TextDecoder decoder_;
  std::string block_;
  std::string text_;
  std::size_t position_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t line_ends_ = 0;
  bool inside_line_ = false;
  bool finished_ = false;
};

}  // namespace misca::base
