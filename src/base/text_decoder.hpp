#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace misca::base {

struct Utf8Character {
  char32_t code = 0;
  std::size_t length = 0;  ///< In bytes. 0 if they are no valid UTF-8.
};

/// `text` must not be empty.
Utf8Character first_utf8(std::string_view text);

void append_utf8(std::string& text, char32_t code);

/// Turns text, however it was saved, into UTF-8 with \n line ends. It reads UTF-8, UTF-16 and
/// UTF-32, and takes a byte that is no UTF-8 as Latin-1 (Windows-1252). Byte-order marks and
/// zero-width spaces vanish, and no-break spaces become spaces.
class TextDecoder {
 public:
  /// Appends the next block to `text`. The first block must hold the first bytes of the source, by
  /// which the encoding is told, and an empty block ends it. False if the bytes are no text.
  bool decode(std::string_view block, std::string& text);

  bool met_latin1() const { return met_latin1_; }

 private:
  void choose_encoding(std::string_view start);

  /// Each takes one character off `bytes`. False, with nothing taken, if it is cut short.
  bool take_narrow(std::string_view& bytes, bool at_end, char32_t& code);
  bool take_wide(std::string_view& bytes, char32_t& code) const;

  void put(char32_t code, std::string& text);

  std::size_t unit_bytes_ = 0;  ///< 1, 2 or 4 once the encoding is known.
  bool big_endian_ = false;
  bool met_latin1_ = false;
  std::string unfinished_;     ///< The start of a character that the last block cut.
  std::uint64_t returns_ = 0;  ///< Carriage returns that a line feed may yet absorb.
};

/// "a zip archive" and so on, for a file that starts with these bytes; empty if they tell nothing.
std::string_view binary_kind(std::string_view start);

}  // namespace misca::base
