#include "base/ini.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "misca/errors.hpp"

namespace misca::base {
namespace {

bool is_listed(const std::vector<std::string>& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string canonical_key(std::string_view word) {
  if (word.starts_with("--")) word.remove_prefix(2);
  std::string key = lower(word);
  std::replace_if(
      key.begin(), key.end(), [](char c) { return c == '_' || c == ' '; }, '-');
  return key;
}

std::string_view without_comment(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool after_space = i == 0 || text[i - 1] == ' ' || text[i - 1] == '\t';
    if (after_space && (text[i] == '#' || text[i] == ';')) return trim(text.substr(0, i));
  }
  return trim(text);
}

/// Inside quotes, a doubled quote stands for one.
std::string ini_value(std::string_view text, const std::string& place) {
  for (const auto& [open, close] : {std::pair<std::string_view, std::string_view>{"\"", "\""},
                                    {"'", "'"},
                                    {"“", "”"},
                                    {"‘", "’"}}) {
    if (!text.starts_with(open)) continue;
    text.remove_prefix(open.size());
    std::string value;
    while (true) {
      const std::size_t end = text.find(close);
      if (end == std::string_view::npos) throw InputError(place + ": a quote is not closed");
      value += text.substr(0, end);
      text.remove_prefix(end + close.size());
      if (!text.starts_with(close)) break;
      value += close;
      text.remove_prefix(close.size());
    }
    if (!without_comment(text).empty()) throw InputError(place + ": text follows the quotes");
    return value;
  }
  return std::string(without_comment(text));
}

/// Where the key of a line ends. It may be spelt with a space, as in "max steps 100".
std::size_t end_of_key(std::string_view line, bool assigns, const IniRules& rules) {
  if (assigns) return line.find('=');
  const std::size_t first = std::min(line.find_first_of(": \t"), line.size());
  const std::size_t second = std::min(line.find_first_of(": \t", first + 1), line.size());
  return is_listed(rules.keys, canonical_key(line.substr(0, second))) ? second : first;
}

/// Whether a line whose first word is no key was meant as a setting all the same.
bool looks_like_setting(std::string_view key, std::string_view rest, const IniRules& rules) {
  if (rest.starts_with('=')) return true;
  const bool terse =
      without_comment(rest.substr(rest.empty() ? 0 : 1)).find(' ') == std::string::npos;
  return terse && !did_you_mean(key, rules.keys).empty();
}

}  // namespace

std::vector<IniEntry> parse_ini(std::string_view text, std::string_view file_name,
                                const IniRules& rules) {
  std::vector<IniEntry> entries;
  std::string prose_below;  // The place of the first prose under a setting.
  bool skipping = false;
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    const std::string place = fmt::format("{}, line {}", file_name, ++number);
    const std::string_view bare = without_comment(line);
    if (bare.starts_with('[') && bare.ends_with(']')) {
      skipping = is_listed(rules.skipped_sections, lower(trim(bare.substr(1, bare.size() - 2))));
      continue;
    }
    if (bare.empty() || skipping) continue;

    const std::size_t end = end_of_key(line, bare.find('=') != std::string_view::npos, rules);
    const std::string key = canonical_key(trim(line.substr(0, end)));
    const std::string_view rest = trim(line.substr(end));
    if (is_listed(rules.keys, key)) {
      if (!prose_below.empty()) throw InputError(prose_below + ": expected key = value");
      const bool separated = rest.starts_with('=') || rest.starts_with(':');
      entries.push_back({key, ini_value(trim(rest.substr(separated ? 1 : 0)), place), place});
    } else if (looks_like_setting(key, rest, rules)) {
      throw InputError(fmt::format("{}: unknown key '{}'{}", place,
                                   trim(line.substr(0, std::min<std::size_t>(end, 60))),
                                   did_you_mean(key, rules.keys)));
    } else {
      // With nobody to warn, a line with a number in it may not get lost.
      if (!rules.warn && bare.find_first_of("0123456789") != std::string_view::npos)
        throw InputError(place + ": expected key = value. A remark starts with #");
      if (!entries.empty() && prose_below.empty()) prose_below = place;
      if (rules.warn) rules.warn(place + ": skipped, as it is no key = value");
    }
  }
  return entries;
}

std::string quote_for_ini(std::string_view value) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("+-.,:/_").find(c) != std::string_view::npos;
  };
  if (std::all_of(value.begin(), value.end(), plain)) return std::string(value);
  std::string quoted = "\"";
  for (const char c : value) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace misca::base
