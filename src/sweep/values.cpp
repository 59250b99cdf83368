#include "sweep/values.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "misca/errors.hpp"

namespace misca::sweep {
namespace {

using store::Cell;

constexpr double max_values_per_option = 1e6;

[[noreturn]] void refuse_value(std::string_view text, std::string_view expected) {
  throw InputError(fmt::format("'{}' is not {}", text.substr(0, 60), expected));
}

std::string describe_bounds(const Bounds& bounds) {
  std::string low = fmt::format("{} {}", bounds.excludes_low ? "above" : "at least", bounds.low);
  if (std::isinf(bounds.high)) return low;
  return fmt::format("{} and {} {}", low, bounds.excludes_high ? "below" : "at most", bounds.high);
}

Cell checked_number(const Option& option, double value) {
  const Bounds& bounds = option.bounds;
  if ((bounds.excludes_low ? value <= bounds.low : value < bounds.low) ||
      (bounds.excludes_high ? value >= bounds.high : value > bounds.high)) {
    throw InputError(
        fmt::format("{} is out of range: it must be {}", value, describe_bounds(bounds)));
  }
  if (option.type == Type::real) return value + 0.0;  // Turns −0 into 0.
  if (value != std::floor(value)) throw InputError(fmt::format("{} is not a whole number", value));
  if (std::abs(value) >= 0x1p63)
    throw InputError(fmt::format("{} is too large: the limit is 2^63 - 1", value));
  return static_cast<std::int64_t>(value);
}

double number_for(const Option& option, std::string_view text) {
  if (const std::optional<double> value = base::parse_real(text)) return *value;
  refuse_value(text, option.words.empty()
                         ? "a number"
                         : fmt::format("a number or {}{}", fmt::join(option.words, " or "),
                                       base::did_you_mean(text, option.words)));
}

Cell single_value(const Option& option, std::string_view text) {
  const std::string word = base::lower(text);
  for (const std::string& known : option.words) {
    if (base::lower(known) == word) return known == "inf" ? Cell(double{INFINITY}) : Cell(known);
  }
  if (option.type == Type::choice) {
    refuse_value(text, fmt::format("one of {}{}", fmt::join(option.words, ", "),
                                   base::did_you_mean(text, option.words)));
  }
  const double value = number_for(option, text);
  if (option.type == Type::count && text.ends_with(".000"))
    refuse_value(text, "clearly a count. Write thousands without a point");
  std::int64_t whole = 0;  // A seed may have more digits than a double holds.
  const auto [end, error] = std::from_chars(text.begin(), text.end(), whole);
  if (option.type != Type::count || error != std::errc() || end != text.end())
    return checked_number(option, value);
  checked_number(option, std::min(value, 0x1p62));
  return whole;
}

void append_range(const Option& option, std::string_view text, std::vector<Cell>& values) {
  const auto parts = base::split(text, ':');
  if (parts.size() > 3) refuse_value(text, "a range FIRST:LAST:STEP");
  const double first = number_for(option, parts[0]);
  const double last = number_for(option, parts[1]);
  if (parts.size() == 2 && (first != std::floor(first) || last != std::floor(last))) {
    refuse_value(text, "a range FIRST:LAST:STEP. Only whole numbers may leave out the step");
  }
  const double step = parts.size() == 3 ? number_for(option, parts[2]) : 1;
  if (step == 0 || (last - first) / step < 0)
    refuse_value(text, "a range whose step leads from FIRST to LAST");
  const double count = std::floor((last - first) / step + 1e-9) + 1;
  if (count + values.size() > max_values_per_option) {
    throw InputError(fmt::format("{} has {:.3g} values, and the limit is {}", text, count,
                                 max_values_per_option));
  }
  const double scale = std::max({std::abs(first), std::abs(last), std::abs(step)});
  // Up to 2^63, doubles lie as much as 1024 apart, and a finer range would repeat or lose seeds.
  if (option.type == Type::count && scale >= 0x1p53 && std::abs(step) <= 1024)
    refuse_value(text, "a range of counts under 2^53. Write larger ones as a list");
  // Rounding to 15 digits makes 0.5 + 2·0.1 the very number that is typed as 0.7.
  const int decimals = std::max(0, 14 - static_cast<int>(std::floor(std::log10(scale))));
  for (int i = 0; i < count; ++i) {
    const double rounded =
        base::parse_real(fmt::format("{:.{}f}", first + i * step, decimals)).value();
    values.push_back(checked_number(option, i == 0 ? first : rounded));
  }
}

std::int64_t flag_value(std::string_view text) {
  const std::string word = base::lower(text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return 1;
  if (word == "false" || word == "no" || word == "off" || word == "0") return 0;
  refuse_value(text, "true or false");
}

/// Whether it is like `0,1, 0,2`.
bool is_spaced_list_of_decimal_commas(std::string_view text) {
  std::size_t commas = 0;
  for (std::size_t at = text.find(','); at < text.size(); at = text.find(',', at + 1)) {
    if (text.substr(at + 1).starts_with(' ') != (commas++ % 2 == 1)) return false;
  }
  return commas >= 3 && commas % 2 == 1 && text.find('.') == std::string_view::npos;
}

/// The items of `0.8,0.9`, or of `0,8;0,9` as it is written where the comma is the decimal mark.
std::vector<std::string> list_items(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  const bool semicolons = text.find(';') != std::string_view::npos;
  const std::size_t comma = text.find(',');
  if (semicolons && comma < text.size() && base::trim(text.substr(text.find(';') + 1)).empty())
    refuse_value(text,
                 "clearly a list or one number. Write decimals with a point, and no ; at the end");
  if (!semicolons && is_spaced_list_of_decimal_commas(text))
    refuse_value(text, "a list. Write decimals with a point");
  std::vector<std::string> items;
  for (const std::string_view item : base::split(text, semicolons ? ';' : ',')) {
    if (item.empty()) continue;
    if (!semicolons && !items.empty() && item.size() > 1 && item[0] == '0' && item[1] >= '0' &&
        item[1] <= '9') {
      refuse_value(text, "a list. Write decimals with a point, and thousands without a comma");
    }
    items.emplace_back(item);
    std::replace(items.back().begin(), items.back().end(), ',', '.');
  }
  return items;
}

}  // namespace

std::vector<Cell> parse_values(const Option& option, std::string_view text) {
  if (option.type == Type::flag) return std::vector<Cell>(1, flag_value(text));
  const bool listable =
      option.type == Type::real || option.type == Type::count || option.type == Type::choice;
  if (!listable && !text.empty()) return {std::string(text)};
  std::vector<Cell> values;
  for (const std::string& item : list_items(base::trim(text))) {
    if (option.type != Type::choice && item.find(':') != std::string::npos) {
      append_range(option, item, values);
    } else {
      values.push_back(single_value(option, item));
    }
  }
  if (values.empty()) throw InputError("a value is missing");
  return values;
}

Cell parse_one_value(const Option& option, std::string_view text) {
  const std::vector<Cell> values = parse_values(option, text);
  if (values.size() > 1) throw InputError("it takes one value");
  return values.front();
}

std::vector<double> parse_numbers(std::string_view option, std::string_view text, double largest) {
  std::vector<double> numbers;
  for (const std::string_view word : base::split(text, ',')) {
    const std::optional<double> number = base::parse_real(word);
    if (!number || std::abs(*number) > largest) {
      throw InputError(fmt::format("{0}: '{1}' is not a number from -{2} to {2}", option,
                                   base::printable(word.substr(0, 60)), largest));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

std::uint64_t digest_of(const std::vector<Cell>& values) {
  std::uint64_t digest = 0;
  for (const Cell& value : values) digest = base::hash_of(digest, store::to_text(value));
  return digest;
}

double parse_size(std::string_view text) {
  const std::string typed = base::lower(text);
  const std::size_t end = typed.find_last_of("0123456789.") + 1;
  const std::optional<double> number = base::parse_real(std::string_view(typed).substr(0, end));
  const std::string_view unit = base::trim(std::string_view(typed).substr(end));
  double factor = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t", "p"}) {
    const bool matches = unit == prefix || unit == prefix + 'b' || unit == prefix + "ib";
    if (matches && number > 0) return *number * factor;
    factor *= 1024;
  }
  refuse_value(text, "a size such as 512M or 2G");
}

double parse_duration(std::string_view text) {
  const auto part = [&](std::string_view digits) {
    const std::optional<double> value = base::parse_real(base::trim(digits));
    if (!(value >= 0)) refuse_value(text, "a time such as 90s, 15m, 2h or 1:30:00");
    return *value;
  };
  const std::string typed = base::lower(text);
  std::string_view rest = typed;
  double seconds = 0;
  if (const auto clock = base::split(rest, ':'); clock.size() == 2 || clock.size() == 3) {
    const auto days_and_hours = base::split(clock[0], '-');
    const bool has_days = days_and_hours.size() == 2 && clock.size() == 3;
    seconds = has_days ? 24 * part(days_and_hours[0]) + part(days_and_hours[1]) : part(clock[0]);
    for (std::size_t i = 1; i < clock.size(); ++i) seconds = 60 * seconds + part(clock[i]);
  } else {
    const std::map<std::string_view, double> units{{"", 1},     {"s", 1},    {"m", 60},
                                                   {"min", 60}, {"h", 3600}, {"d", 86400}};
    const std::size_t end = rest.find_last_of("0123456789. ") + 1;
    const auto unit = units.find(rest.substr(end));
    seconds = unit == units.end() ? part(rest) : unit->second * part(rest.substr(0, end));
  }
  if (seconds <= 0) refuse_value(text, "a time above 0");
  return seconds;
}

store::Shard parse_shard(std::string_view text) {
  const auto parts = base::split(text, '/');
  const double number = base::parse_real(parts.front()).value_or(-1);
  const double count = parts.size() == 2 ? base::parse_real(parts.back()).value_or(0) : 0;
  if (number < 0 || number > count || count < 1 || count > 1e6 || number != std::floor(number) ||
      count != std::floor(count)) {
    refuse_value(text, "I/K with I from 1 to K (or from 0 to K-1), and K at most 1000000");
  }
  return {static_cast<std::uint64_t>(number == 0 ? count : number),
          static_cast<std::uint64_t>(count)};
}

}  // namespace misca::sweep
