#pragma once

#include <cstddef>
#include <string>

namespace misca::base {

/// The whole of a small text file as UTF-8 with \n line ends, however it was saved. Throws
/// InputError if it cannot be read, is no text, or holds more than `max_bytes`.
std::string read_text_file(const std::string& path, std::size_t max_bytes);

}  // namespace misca::base
