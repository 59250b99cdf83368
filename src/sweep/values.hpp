#pragma once

#include <string_view>
#include <vector>

#include "store/header.hpp"
#include "sweep/option.hpp"

// Option values from text. Each function throws InputError with what is wrong, and unless it takes
// the option's name the caller adds where.
namespace misca::sweep {

/// One value, or all those of a list of values and inclusive ranges: `0.1,0.5:0.9:0.1`.
std::vector<store::Cell> parse_values(const Option& option, std::string_view text);

/// The same for an option that takes no list.
store::Cell parse_one_value(const Option& option, std::string_view text);

/// A list that is one value, as the angles of QAOA are. No number may be above `largest` in size.
std::vector<double> parse_numbers(std::string_view option, std::string_view text, double largest);

/// Of what the values mean, so that 1e3 equals 1000.
std::uint64_t digest_of(const std::vector<store::Cell>& values);

/// Bytes, from `512M`, `2G` or `1.5GiB`. The units are powers of 1024, as in Slurm.
double parse_size(std::string_view text);

/// Seconds, from `90`, `90s`, `15m`, `2h`, `1d`, or Slurm's `[D-]H:M:S` and `M:S`.
double parse_duration(std::string_view text);

store::Shard parse_shard(std::string_view text);

}  // namespace misca::sweep
