#include "base/text_input.hpp"

#include <gtest/gtest.h>
#include <zlib.h>

#include <fstream>

#include "base/text_file.hpp"

namespace misca::base {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) {
  return TextInput(ByteInput("file", bytes)).rest(1 << 24);
}

/// The message of the failure to read every line, or nothing.
std::string failure_to_read(const std::string& bytes) {
  try {
    TextInput input(ByteInput("file", bytes));
    while (input.line()) {
    }
  } catch (const UnreadableText& error) {
    return error.what();
  }
  return "";
}

std::string gzipped(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

template <class Unit>
std::string wide_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof unit; ++i)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
  }
  return bytes;
}

TEST(TextInput, DecodesEveryEncoding) {
  const std::string text = "a é€😀\n";
  EXPECT_EQ(decoded("\xef\xbb\xbf" + text), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decoded(wide_bytes<char16_t>(u"\ufeffa é€😀\r\n", big_endian)), text);
    EXPECT_EQ(decoded(wide_bytes<char16_t>(u"a é€😀\r\n", big_endian)), text);
    EXPECT_EQ(decoded(wide_bytes<char32_t>(U"\ufeffa é€😀\r\n", big_endian)), text);
  }
  EXPECT_EQ(decoded("Forl\xec \x80\xa0\xe9"), "Forlì € é");
}

TEST(TextInput, KeepsEmptyLinesUnderEveryLineEnd) {
  for (const std::string end : {"\n", "\r\n", "\r", "\r\r\n"}) {
    std::string text = "a";
    text.append(end).append(end).append(end).append("b").append(end);
    EXPECT_EQ(decoded(text), "a\n\n\nb\n");
  }
}

TEST(TextInput, JoinsCharactersAndLineEndsAcrossBlocks) {
  // Rows of seven bytes meet the ends of the blocks at every offset.
  std::string saved;
  std::string text;
  std::u16string wide;
  for (int row = 0; row < 70'000; ++row) saved += "a😀\r\n", text += "a😀\n", wide += u"a😀\r\n";
  EXPECT_TRUE(decoded(saved) == text);
  EXPECT_TRUE(decoded(gzipped(saved)) == text);
  EXPECT_TRUE(decoded(wide_bytes<char16_t>(u'\ufeff' + wide, false)) == text);
}

TEST(TextInput, CountsLinesAndStartsAgain) {
  TextInput input(ByteInput("file", gzipped("one\n\n") + gzipped("three") + "\0\0"s));
  for (int pass = 0; pass < 2; ++pass, input.rewind()) {
    EXPECT_EQ(input.line(), "one");
    EXPECT_EQ(input.line(), "");
    EXPECT_EQ(input.get(), 't');
    EXPECT_EQ(input.line_number(), 3U);
    EXPECT_EQ(input.line(), "hree");
    EXPECT_EQ(input.line(), std::nullopt);
  }
}

TEST(TextInput, NamesWhatItCannotRead) {
  std::string packed = gzipped("1 2\n2 3\n");
  EXPECT_EQ(failure_to_read(packed.substr(0, packed.size() - 3)),
            "file is truncated: its gzip data breaks off");
  packed[packed.size() - 6] ^= 1;
  EXPECT_EQ(failure_to_read(packed), "file holds damaged gzip data");
  EXPECT_EQ(failure_to_read("1 2\n3 \0"s), "file, line 2: this is binary data or damaged text");
  EXPECT_NE(failure_to_read("PK\x03\x04").find("save it as CSV"), std::string::npos);
}

TEST(TextInput, StopsAtItsLimits) {
  EXPECT_EQ(failure_to_read(std::string(max_line_bytes + 1, 'x')),
            "file, line 1 is longer than the limit of 64 MiB");
  const std::string member = gzipped(std::string(1 << 20, ' ') + '\n');
  std::string bomb;
  for (int i = 0; i < 300; ++i) bomb += member;
  EXPECT_NE(failure_to_read(bomb).find("200 times its size"), std::string::npos);
}

TEST(TextFile, IsReadWholeUpToItsLimit) {
  const std::string path = testing::TempDir() + "misca-text-file-" + std::to_string(::getpid());
  std::ofstream(path) << "\xef\xbb\xbfp = 1\r\n";
  EXPECT_EQ(read_text_file(path, 6), "p = 1\n");
  EXPECT_THROW(read_text_file(path, 5), InputError);
  std::remove(path.c_str());
  EXPECT_THROW(read_text_file(path, 6), InputError);
}

}  // namespace
}  // namespace misca::base
