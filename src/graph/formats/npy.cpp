#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "graph/formats/detect.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/table/rows.hpp"
#include "graph/formats/words.hpp"

// NumPy's .npy: a signature, a version, the length of a header that is a Python dictionary, and the
// numbers. They are spelled out as a table, which then has the readings of any other.
namespace misca::graph::formats {
namespace {

constexpr std::uint64_t max_npy_numbers = 100'000'000;

struct NpyArray {
  char kind = 'f';        ///< b, i, u, f or c.
  std::size_t width = 8;  ///< The bytes of a number, or of either part of a complex one.
  bool swapped = false;   ///< Its bytes are not in this machine's order.
  bool by_columns = false;
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  std::string_view data;

  std::size_t stride() const { return kind == 'c' ? 2 * width : width; }
};

/// What follows a key of the header, up to one of `ends`.
std::string_view npy_field(std::string_view header, std::string_view key, std::string_view ends) {
  header.remove_prefix(std::min(header.find(key), header.size()));
  header.remove_prefix(std::min(header.find(':'), header.size()));
  header.remove_prefix(std::min(header.find_first_not_of(": '\"("), header.size()));
  return header.substr(0, header.find_first_of(ends));
}

void read_npy_type(std::string_view type, NpyArray& array, const Source& source) {
  const std::size_t bytes = type.size() > 2 ? parse_count(type.substr(2)).value_or(0) : 0;
  array.kind = bytes > 0 ? type[1] : '?';
  array.width = array.kind == 'c' ? bytes / 2 : bytes;
  const bool is_real = array.kind == 'f' || array.kind == 'c';
  const bool is_whole = array.kind == 'b' || array.kind == 'i' || array.kind == 'u';
  if (!std::has_single_bit(array.width) || (!is_real && !is_whole) ||
      (is_real ? array.width == 1 || array.width > sizeof(long double) : array.width > 8)) {
    source.fail_at<Mismatch>(
        0, "the array's type {} is no plain number; pickled objects and records are never read",
        excerpt(type));
  }
  array.swapped = type[0] == (std::endian::native == std::endian::little ? '>' : '<');
}

NpyArray read_npy_header(std::string_view bytes, const Source& source) {
  const std::size_t start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  std::size_t length = 0;
  for (std::size_t i = start; i-- > 8 && bytes.size() >= start;)
    length = length << 8 | static_cast<unsigned char>(bytes[i]);
  if (!looks_like_npy(bytes) || bytes.size() < start + length)
    source.fail_at(0, "this is no NumPy array, or it is truncated");
  const std::string_view header = bytes.substr(start, length);
  NpyArray array{.by_columns = npy_field(header, "fortran_order", ",}").starts_with("True"),
                 .data = bytes.substr(start + length)};
  read_npy_type(npy_field(header, "descr", "'\""), array, source);
  const std::string_view shape = npy_field(header, "shape", ")");
  std::vector<std::uint64_t> sides;
  for (const std::string_view side : base::split(shape, ',')) {
    if (!side.empty()) sides.push_back(parse_count(side.substr(0, side.find('L'))).value_or(0));
  }
  if (sides.size() != 2 || sides[0] == 0 || sides[1] == 0)
    source.fail_at<Mismatch>(0, "an array of the shape {} is no table", excerpt(shape));
  array.rows = sides[0];
  array.columns = sides[1];
  if (array.rows > max_npy_numbers / array.columns)
    source.fail_at(0, "the array has more numbers than the limit of {}", max_npy_numbers);
  if (const std::uint64_t promised = array.rows * array.columns * array.stride();
      promised != array.data.size()) {
    source.fail_at(0, "the header promises {} and the file holds {}. It {}",
                   counted(promised, "byte"), array.data.size(),
                   promised > array.data.size() ? "may be truncated" : "may hold several arrays");
  }
  return array;
}

template <class Number>
Number npy_value(const NpyArray& array, std::size_t offset) {
  std::array<char, sizeof(Number)> bytes{};
  array.data.copy(bytes.data(), bytes.size(), offset);
  if (array.swapped) std::ranges::reverse(bytes);
  return std::bit_cast<Number>(bytes);
}

/// IEEE's half precision has a sign, 5 bits of exponent and 10 of fraction.
double half_value(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const double size =
      std::ldexp((bits & 1023) + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return exponent == 31 ? NAN : bits >> 15 == 0 ? size : -size;
}

/// A float keeps its point, and has no more digits than its type.
std::string npy_text(const NpyArray& array, std::size_t offset) {
  const auto as = [&]<class Number>(Number) { return npy_value<Number>(array, offset); };
  if (array.kind == 'f' || array.kind == 'c') {
    const std::string text =
        array.width == 2 ? fmt::format("{:.4g}", half_value(as(std::uint16_t{})))
        : array.width == 4
            ? fmt::format("{}", as(0.0F))
            : fmt::format("{}", array.width == 8 ? as(0.0) : static_cast<double>(as(0.0L)));
    return is_integer(text) ? text + ".0" : text;
  }
  const std::uint64_t bits = array.width == 1   ? as(std::uint8_t{})
                             : array.width == 2 ? as(std::uint16_t{})
                             : array.width == 4 ? as(std::uint32_t{})
                                                : as(std::uint64_t{});
  const std::size_t unused = 64 - 8 * array.width;
  return array.kind == 'i' ? std::to_string(static_cast<std::int64_t>(bits << unused) >> unused)
                           : std::to_string(bits);
}

std::string spell_npy(NpyArray array, const Source& source) {
  if (array.columns > max_columns) {  // It can only be a table that is transposed.
    std::swap(array.rows, array.columns);
    array.by_columns = !array.by_columns;
  }
  std::string text = "[";
  for (std::uint64_t row = 0; row < array.rows; ++row) {
    for (std::uint64_t column = 0; column < array.columns; ++column) {
      const std::size_t offset = array.stride() * (array.by_columns ? column * array.rows + row
                                                                    : row * array.columns + column);
      if (array.kind == 'c' && parse_number(npy_text(array, offset + array.width)) != 0)
        source.fail_at<Mismatch>(row + 1, "a number has an imaginary part");
      text.append(column == 0 ? "[" : ",").append(npy_text(array, offset));
    }
    text += "]\n";
  }
  return text + ']';
}

}  // namespace

bool looks_like_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

void read_npy(Source& source, const Emit& emit) {
  std::string table = spell_npy(read_npy_header(source.whole_bytes(), source), source);
  emit(read_inner_table(source, std::move(table)));
}

}  // namespace misca::graph::formats
