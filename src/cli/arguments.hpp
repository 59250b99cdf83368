#pragma once

#include <map>
#include <string>
#include <type_traits>
#include <vector>

#include "misca/errors.hpp"
#include "sweep/option.hpp"

namespace misca::cli {

/// What the user gave for each option, on the command line or else in the file that --config names.
class Arguments {
 public:
  /// `words` follow the command's name. Throws InputError for an unknown or repeated option.
  Arguments(const std::string& command, std::vector<sweep::Option> options,
            const std::vector<std::string>& words);

  /// The words that belong to no option.
  const std::vector<std::string>& operands() const { return operands_; }

  bool given(const std::string& name) const { return given_.contains(name); }

  void set_default(const std::string& name, const std::string& text) {
    options_[store::position_of(name, options_)].fallback = text;
  }

  /// As typed, or else the default; empty if there is neither. Only --graph may have several.
  std::vector<std::string> texts(const std::string& name) const;
  std::string text(const std::string& name) const;

  // These throw InputError with the place of a bad value.

  /// Empty if the option has no value.
  std::vector<store::Cell> values(const std::string& name) const;
  /// Of an option that takes no list.
  store::Cell value(const std::string& name) const;
  bool flag(const std::string& name) const;
  std::int64_t count(const std::string& name, std::int64_t otherwise) const;

  template <class Parse, class Value = std::invoke_result_t<Parse, std::string>>
  Value parsed(const std::string& name, const Parse& parse,
               std::type_identity_t<Value> otherwise = {}) const {
    const std::string typed = text(name);
    try {
      return typed.empty() ? otherwise : parse(typed);
    } catch (const InputError& error) {
      throw InputError(place(name) + ": " + error.what());
    }
  }

 private:
  struct Given {
    std::string text;
    std::string place;  ///< "--p", or "study.ini, line 3: p".
  };

  const sweep::Option& option(const std::string& name) const;
  std::string place(const std::string& name) const;
  void read_command_line(const std::vector<std::string>& words);
  void read_config(const std::string& path);

  std::string command_;
  std::vector<sweep::Option> options_;
  std::map<std::string, std::vector<Given>> given_;
  std::vector<std::string> operands_;
};

}  // namespace misca::cli
