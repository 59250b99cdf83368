#pragma once

#include <functional>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

/// Tells the format by the content, and by the extension where that leaves a choice, and hands over
/// each graph. Throws Mismatch if no format fits, and InputError if several do or the file is
/// damaged.
void read_source(Source& source, const std::function<void(Reading)>& accept);

/// Whether the file announces its format.
bool has_signature(Source& source);

}  // namespace misca::graph::formats
