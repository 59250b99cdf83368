#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "store/schema.hpp"

namespace misca::sweep {

enum class Type : std::uint8_t {
  real,         ///< A value, a list or a range.
  count,        ///< The same, of whole numbers.
  choice,       ///< One of `words`, or a list of them.
  flag,         ///< Takes no value.
  text,         ///< Taken as it is.
  input_file,   ///< A small text file. Its value is the file's content, which the output records.
  output_file,  ///< A file to write. It must not exist, unless --overwrite or --resume is given.
};

/// The numbers that an option accepts.
struct Bounds {
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;
  bool excludes_high = false;
};

/// One option, declared once for the command line, config files, --help and the result columns.
struct Option {
  std::string name;
  Type type = Type::real;
  std::string help;      ///< One sentence, which also describes the column.
  std::string fallback;  ///< The default, as a user would type it. Empty if there is none.
  Bounds bounds;

  /// The choices, or the words that a number may be replaced by. `inf` reads as infinity.
  std::vector<std::string> words;
  std::string unit;
  bool in_table = true;  ///< If false, the table shows it only when it varies.
  bool shared = false;   ///< Every command has it. It takes one value, and is no column.
  std::string column;    ///< The name of its column, if its own is taken.

  /// What versions without this option did, if that is not its default. It takes the default's
  /// place when their run is resumed, and when one of the options `former_with` is given.
  std::string former;
  std::vector<std::string> former_with;
  /// `bounds.high` is no limit of the method, so the library lets a program pass it.
  bool high_only_catches_slips = false;
  bool incidental = false;  ///< It says how a run is made, and changes nothing that it finds.
};

/// The value of each of a command's options at one point of the sweep.
class Parameters {
 public:
  Parameters(const std::vector<Option>& options, std::vector<store::Cell> values)
      : options_(&options), values_(std::move(values)) {}

  /// False for an option that has no default and was not given.
  bool has(std::string_view name) const;

  /// Whether the value is this word, as `optimal` is in `--theta optimal`.
  bool is(std::string_view name, std::string_view word) const;

  double real(std::string_view name) const;
  std::uint64_t count(std::string_view name) const;
  bool flag(std::string_view name) const;
  const std::string& text(std::string_view name) const;  ///< Of a choice, a text or a file.

  const std::vector<store::Cell>& values() const { return values_; }

 private:
  const store::Cell& value(std::string_view name) const;

  const std::vector<Option>* options_;
  std::vector<store::Cell> values_;
};

}  // namespace misca::sweep
