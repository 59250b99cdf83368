#include "base/text_decoder.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace misca::base {
namespace {

using namespace std::string_view_literals;

/// Windows-1252 differs from Latin-1 only in 0x80 … 0x9f.
char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view differing = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(differing.size() == 32);
  return byte < 0xa0 ? differing[byte - 0x80] : byte;
}

bool is_surrogate(char32_t code) { return code >= 0xd800 && code <= 0xdfff; }

bool needs_no_decoding(char c) { return static_cast<signed char>(c) >= ' ' || c == '\n'; }

std::size_t utf8_length(unsigned char lead) {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1;
}

}  // namespace

Utf8Character first_utf8(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = utf8_length(lead);
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return {};
  char32_t code = lead & (0x7f >> length);
  for (const char follower : text.substr(1, length - 1)) {
    if ((follower & 0xc0) != 0x80) return {};
    code = code << 6 | (follower & 0x3f);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  if (code < smallest[length] || code > 0x10ffff || is_surrogate(code)) return {};
  return {code, length};
}

void append_utf8(std::string& text, char32_t code) {
  const int followers = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(lead[followers] | code >> 6 * followers);
  for (int i = followers - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

void TextDecoder::choose_encoding(std::string_view start) {
  // Without a mark, wide text shows by the zero halves of its first characters.
  const auto zeros_at = [&](std::size_t i) {
    return start.size() >= 4 && start[i] == 0 && start[i + 2] == 0 && start[1 - i] != 0 &&
           start[3 - i] != 0;
  };
  big_endian_ = start.starts_with("\0\0\xfe\xff"sv) || start.starts_with("\xfe\xff") || zeros_at(0);
  if (start.starts_with("\xff\xfe\0\0"sv) || start.starts_with("\0\0\xfe\xff"sv)) {
    unit_bytes_ = 4;
  } else {
    unit_bytes_ = big_endian_ || start.starts_with("\xff\xfe") || zeros_at(1) ? 2 : 1;
  }
}

bool TextDecoder::take_narrow(std::string_view& bytes, bool at_end, char32_t& code) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (bytes.size() < utf8_length(lead) && !at_end) return false;
  const Utf8Character character = first_utf8(bytes);
  met_latin1_ = met_latin1_ || character.length == 0;
  code = character.length == 0 ? from_windows_1252(lead) : character.code;
  bytes.remove_prefix(std::max<std::size_t>(character.length, 1));
  return true;
}

bool TextDecoder::take_wide(std::string_view& bytes, char32_t& code) const {
  const auto unit = [&](std::size_t index) {
    char32_t value = 0;
    for (std::size_t i = 0; i < unit_bytes_; ++i) {
      const std::size_t place = index * unit_bytes_ + (big_endian_ ? i : unit_bytes_ - 1 - i);
      value = value << 8 | static_cast<unsigned char>(bytes[place]);
    }
    return value;
  };
  if (bytes.size() < unit_bytes_) return false;
  code = unit(0);
  const bool paired = unit_bytes_ == 2 && code >> 10 == 0xd800 >> 10;
  if (paired && bytes.size() < 4) return false;
  if (paired && unit(1) >> 10 == 0xdc00 >> 10) {
    code = 0x10000 + ((code & 0x3ff) << 10 | (unit(1) & 0x3ff));
  }
  bytes.remove_prefix(paired ? 4 : unit_bytes_);
  return true;
}

void TextDecoder::put(char32_t code, std::string& text) {
  constexpr char32_t dos_end_of_file = 0x1a;
  constexpr std::uint64_t most_returns_in_a_line_end = 2;  // Text converted twice has \r\r\n.
  if (code == 0xfeff || code == 0x200b || code == dos_end_of_file) return;
  if (code == '\r') {
    if (returns_ == most_returns_in_a_line_end) text += '\n';
    returns_ = std::min(returns_ + 1, most_returns_in_a_line_end);
    return;
  }
  if (code != '\n') text.append(returns_, '\n');
  returns_ = 0;
  append_utf8(text, code == 0xa0 || code == 0x202f ? ' ' : code);
}

bool TextDecoder::decode(std::string_view block, std::string& text) {
  const bool at_end = block.empty();
  if (unit_bytes_ == 0) choose_encoding(block);
  const std::string joined = std::exchange(unfinished_, {}).append(block);
  std::string_view bytes = joined;
  while (!bytes.empty()) {
    if (unit_bytes_ == 1 && returns_ == 0) {
      const auto plain = std::find_if_not(bytes.begin(), bytes.end(), needs_no_decoding);
      text.append(bytes.data(), plain - bytes.begin());
      bytes = {plain, bytes.end()};
      if (bytes.empty()) break;
    }
    char32_t code = 0;
    if (!(unit_bytes_ == 1 ? take_narrow(bytes, at_end, code) : take_wide(bytes, code))) break;
    if (code == 0 || code > 0x10ffff || is_surrogate(code)) return false;
    put(code, text);
  }
  unfinished_ = bytes;
  if (at_end) text.append(std::exchange(returns_, 0), '\n');
  return !at_end || unfinished_.empty();
}

std::string_view binary_kind(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kinds{{
      {"PK\x03\x04", "a zip archive or a spreadsheet: unpack it, or save it as CSV"},
      {"\xd0\xcf\x11\xe0", "an Excel workbook: save it as CSV"},
      {"BZh91AY&SY", "bzip2 data: unpack it first"},
      {"\xfd\x37zXZ", "xz data: unpack it first"},
      {"\x28\xb5\x2f\xfd", "zstd data: unpack it first"},
      {"\x89HDF", "an HDF5 file"},
      {"\x93NUMPY", "a NumPy array"},
      {"%PDF-", "a PDF document"},
  }};
  for (const auto& [magic, kind] : kinds) {
    if (start.starts_with(magic)) return kind;
  }
  constexpr std::size_t tar_magic_offset = 257;
  const bool tar = start.find("ustar") == tar_magic_offset && start[tar_magic_offset - 1] == 0;
  return tar ? "a tar archive: unpack it first" : "";
}

}  // namespace misca::base
