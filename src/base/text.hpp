#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace misca::base {

/// Without white space at either end.
std::string_view trim(std::string_view text);

/// With ASCII letters in lower case.
std::string lower(std::string_view text);

/// The trimmed pieces between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The finite number that is the whole of `text`, whatever the locale.
std::optional<double> parse_real(std::string_view text);

/// Valid UTF-8 that is safe on a terminal: control characters and stray bytes become \xNN.
std::string printable(std::string_view text);

/// " (did you mean PREFIXname?)" for the name nearest to a mistyped word, or "" if none is near.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& names,
                         std::string_view prefix = "");

/// "1 row", "2 rows"
std::string counted(std::uint64_t count, std::string_view noun);

/// "1.5 GiB"
std::string format_bytes(double bytes);

/// "3 min 20 s"
std::string format_duration(double seconds);

}  // namespace misca::base
