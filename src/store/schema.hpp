#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

namespace misca::store {

enum class Kind : std::uint8_t {
  real,
  count,  ///< A whole number or a yes (1) or no (0). Stored as a real, so that NaN can mean
          ///< unknown.
  index,  ///< A whole number that is always known, stored in 64 bits.
  text,
};

/// One value of a row. std::monostate means unknown.
using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;

std::optional<double> number_in(const Cell& cell);

/// The shortest text that reads back as the same value. Empty if it is unknown.
std::string to_text(const Cell& cell);

struct Column {
  std::string name;
  Kind kind = Kind::real;
  std::string description;
  std::string unit;
  bool in_table = true;    ///< False for a detail that only the CSV and the HDF5 file show.
  bool parameter = false;  ///< An input of the row, not a result.

  auto fields() { return std::tie(name, kind, description, unit, in_table, parameter); }
  bool operator==(const Column&) const = default;
};

/// The values of one series in one row.
using Array =
    std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<std::uint8_t>,
                 std::vector<std::string>, std::vector<std::uint32_t>>;

/// In the order of Array's alternatives.
enum class Element : std::uint8_t { real, integer, byte, text, vertex };

Array empty_array(Element element);

/// An array that each row has, of a length that may differ between rows. A name
/// such as `curve/cycle` groups it with others of the same length.
struct Series {
  std::string name;
  Element element = Element::real;
  std::string description;
  std::string unit;
  std::uint32_t width = 1;  ///< Above 1, consecutive values form the lines of a matrix.

  auto fields() { return std::tie(name, element, description, unit, width); }
  bool operator==(const Series&) const = default;
};

/// Of columns, series or options. Throws std::logic_error for a name that was not declared.
template <class Declaration>
std::size_t position_of(std::string_view name, const std::vector<Declaration>& list) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (list[i].name == name) return i;
  }
  throw std::logic_error("nothing is declared as " + std::string(name));
}

template <class Declaration>
bool declares(const std::vector<Declaration>& list, std::string_view name) {
  return std::ranges::find(list, name, &Declaration::name) != list.end();
}

template <class Declaration>
std::vector<std::string> names_of(const std::vector<Declaration>& list) {
  std::vector<std::string> names(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) names[i] = list[i].name;
  return names;
}

struct Schema {
  std::vector<Column> columns;
  std::vector<Series> series;

  auto fields() { return std::tie(columns, series); }
  bool operator==(const Schema&) const = default;
};

}  // namespace misca::store
