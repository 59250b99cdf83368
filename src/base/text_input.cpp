#include "base/text_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "base/text_file.hpp"

namespace misca::base {
namespace {

[[noreturn]] void fail_as_too_long(const std::string& what, std::uint64_t limit) {
  throw UnreadableText(fmt::format("{} is longer than the limit of {}", what, format_bytes(limit)));
}

}  // namespace

bool TextInput::refill() {
  text_.erase(0, std::exchange(position_, 0));
  const std::size_t known = text_.size();
  while (text_.size() == known && !finished_) {
    unpacker_.next(bytes_, block_);
    if (const std::string_view kind = bytes_read_ == 0 ? binary_kind(block_) : ""; !kind.empty()) {
      throw UnreadableText(fmt::format("{} is not text but {}", name(), kind));
    }
    bytes_read_ += block_.size();
    if (bytes_read_ > max_text_bytes) fail_as_too_long(name(), max_text_bytes);
    finished_ = block_.empty();
    if (!decoder_.decode(block_, text_)) {
      throw UnreadableText(
          fmt::format("{}, line {}: this is binary data or damaged text", name(),
                      line_ends_ + 1 + std::count(text_.begin(), text_.end(), '\n')));
    }
  }
  return text_.size() > known;
}

std::string_view TextInput::ahead(std::size_t count) {
  while (text_.size() - position_ < count && refill()) {
  }
  return std::string_view(text_).substr(position_, count);
}

std::optional<std::string_view> TextInput::line() {
  std::size_t length = 0;
  bool ended = false;
  do {
    const std::string_view unread = std::string_view(text_).substr(position_);
    length = std::min(unread.find('\n', length), unread.size());
    ended = length < unread.size();
    if (length > max_line_bytes) {
      fail_as_too_long(fmt::format("{}, line {}", name(), line_ends_ + 1), max_line_bytes);
    }
  } while (!ended && refill());
  if (!ended && length == 0) return std::nullopt;
  const std::string_view found(text_.data() + position_, length);
  position_ += length + (ended ? 1 : 0);
  ++line_ends_;
  inside_line_ = false;
  return found;
}

std::string TextInput::rest(std::size_t max_bytes) {
  if (ahead(max_bytes + 1).size() > max_bytes) fail_as_too_long(name(), max_bytes);
  text_.erase(0, std::exchange(position_, 0));
  return std::exchange(text_, {});
}

std::string TextInput::first_bytes(std::size_t count) {
  rewind();
  std::string bytes;
  do {
    unpacker_.next(bytes_, block_);
    bytes.append(block_, 0, count - bytes.size());
  } while (!block_.empty() && bytes.size() < count);
  rewind();
  return bytes;
}

void TextInput::rewind() {
  bytes_.rewind();
  unpacker_ = {};
  decoder_ = {};
  text_.clear();
  position_ = bytes_read_ = line_ends_ = 0;
  inside_line_ = finished_ = false;
}

std::string read_text_file(const std::string& path, std::size_t max_bytes) {
  return TextInput(ByteInput(path)).rest(max_bytes);
}

}  // namespace misca::base
