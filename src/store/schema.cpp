#include "store/schema.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace misca::store {
namespace {

template <class Declaration>
std::size_t position_by_name(const std::vector<Declaration>& list, std::string_view name) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (list[i].name == name) return i;
  }
  throw std::logic_error("no column or series is named " + std::string(name));
}

}  // namespace

std::optional<double> number_in(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return static_cast<double>(*whole);
  if (const auto* real = std::get_if<double>(&cell)) return *real;
  return {};
}

std::string to_text(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&cell)) return fmt::format("{}", *real);
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  return "";
}

Array empty_array(Element element) {
  switch (element) {
    case Element::real:
      return std::vector<double>();
    case Element::integer:
      return std::vector<std::int64_t>();
    case Element::byte:
      return std::vector<std::uint8_t>();
    case Element::vertex:
      return std::vector<std::uint32_t>();
    default:
      return std::vector<std::string>();
  }
}

std::size_t Schema::column_index(std::string_view name) const {
  return position_by_name(columns, name);
}

std::size_t Schema::series_index(std::string_view name) const {
  return position_by_name(series, name);
}

}  // namespace misca::store
