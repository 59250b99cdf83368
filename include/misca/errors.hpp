#pragma once

#include <stdexcept>

namespace misca {

/// A bad option or input file. The message names the cause, and the line if there is one.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A problem refused before its memory was allocated. The message says what it needs and what to
/// try instead.
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A solver that did not reach its tolerance.
struct Unconverged : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace misca
