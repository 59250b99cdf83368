#include "graph/formats/position_keys.hpp"

#include <algorithm>
#include <cstring>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {

std::optional<double> micrometres_in(std::string_view unit) {
  std::string name = base::lower(unit);
  for (const auto& [sign, plain] : {std::pair("µ", "u"), {"μ", "u"}, {"meter", "metre"}}) {
    if (contains(name, sign)) name.replace(name.find(sign), std::strlen(sign), plain);
  }
  if (name.size() > 2 && name.ends_with('s')) name.pop_back();
  if (is_one_of(name, {"\u00c5", "\u00e5", "\u212b", "angstrom"})) return 1e-4;
  if (is_one_of(name, {"nm", "nanometre"})) return 1e-3;
  if (is_one_of(name, {"um", "micrometre", "micron"})) return 1;
  if (is_one_of(name, {"mm", "millimetre"})) return 1e3;
  if (is_one_of(name, {"cm", "centimetre"})) return 1e4;
  if (is_one_of(name, {"m", "metre"})) return 1e6;
  return std::nullopt;
}

std::optional<PositionKey> position_key(std::string_view name) {
  std::string rest = base::lower(name.substr(0, 100));
  std::erase_if(rest, [](unsigned char c) { return c < 0x80 && !is_letter(c) && !is_digit(c); });
  bool names_point = false;
  for (const std::string_view word : {"positions", "position", "pos", "coordinates", "coordinate",
                                      "coords", "coord", "location", "point", "xyz", "xy"}) {
    if (!contains(rest, word)) continue;
    rest.erase(rest.find(word), word.size());
    names_point = true;
  }
  PositionKey key;
  if (rest.find_first_of("xyz") == 0) {
    key.axis = rest[0] - 'x';
    rest.erase(0, 1);
  } else if (!names_point) {
    return std::nullopt;
  }
  key.micrometres = micrometres_in(rest);
  return rest.empty() || key.micrometres ? std::optional(key) : std::nullopt;
}

std::vector<std::string> split_point(std::string_view text) {
  if (text.size() > 200) return {};
  std::string plain(text);
  for (const std::string_view wrapper : {"np.float64", "np.int64", "array"}) {
    while (contains(plain, wrapper)) plain.erase(plain.find(wrapper), wrapper.size());
  }
  while (contains(plain, ", ")) plain[plain.find(", ")] = ' ';
  std::ranges::replace_if(
      plain, [](char c) { return c == ';' || is_opening_bracket(c) || is_closing_bracket(c); },
      ' ');
  // Commas part the numbers if nothing else does, and are otherwise decimal ones.
  if (std::ranges::none_of(base::trim(plain), is_blank)) std::ranges::replace(plain, ',', ' ');
  std::vector<std::string> numbers;
  for (std::string_view rest = base::trim(plain); !rest.empty();) {
    if (!parse_number(numbers.emplace_back(take_word(rest)))) return {};
  }
  if (numbers.size() < 2 || numbers.size() > 3) numbers.clear();
  return numbers;
}

void NodePosition::take(std::string_view key, std::string_view value) {
  const std::optional<PositionKey> held = position_key(key);
  if (!held) return;
  has_unit = has_unit || held->micrometres;
  const auto set = [&](std::size_t axis, std::string_view text) {
    const std::optional<double> number = parse_number(base::trim(text));
    if (number && axis < 3 && !coordinates_[axis])
      coordinates_[axis] = *number * held->micrometres.value_or(1);
  };
  if (held->axis) return set(*held->axis, value);
  const std::vector<std::string> numbers = split_point(value);
  for (const std::string& number : numbers) set(next_axis_++, number);
  if (numbers.empty()) set(next_axis_++, value);
}

std::optional<Position> NodePosition::position() const {
  const auto& [x, y, z] = coordinates_;
  return x && y ? std::optional(Position{*x, *y, z.value_or(0)}) : std::nullopt;
}

}  // namespace misca::graph::formats
