#include "store/schema.hpp"

#include <fmt/core.h>

#include <array>

namespace misca::store {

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
  static const std::array<Array, std::variant_size_v<Array>> arrays{
      std::vector<double>(), std::vector<std::int64_t>(), std::vector<std::uint8_t>(),
      std::vector<std::string>(), std::vector<std::uint32_t>()};
  return arrays[static_cast<std::size_t>(element)];
}

}  // namespace misca::store
