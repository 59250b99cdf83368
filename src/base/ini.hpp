#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace misca::base {

struct IniEntry {
  std::string key;    ///< One of the known keys.
  std::string value;  ///< Without quotes and comment. Empty for a key on its own.
  std::string place;  ///< "study.ini, line 3", for messages.
};

struct IniRules {
  std::vector<std::string> keys;                 ///< In lower case, with `-` between words.
  std::vector<std::string> skipped_sections;     ///< Other [sections] are only headings.
  std::function<void(const std::string&)> warn;  ///< Hears of skipped prose, if set.
};

/// The `key = value` lines of decoded text. Keys may be in any case, with `_` for `-`. `#` and `;`
/// start a comment at the start of a line or after a space, outside quotes. Prose may stand above
/// and below the settings. Throws InputError for an unknown key, naming the nearest known one.
std::vector<IniEntry> parse_ini(std::string_view text, std::string_view file_name,
                                const IniRules& rules);

/// `value` as parse_ini reads it back.
std::string quote_for_ini(std::string_view value);

}  // namespace misca::base
