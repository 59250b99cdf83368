#pragma once

#include <functional>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

/// Tells the format by the content, and by the extension where that leaves a choice, and hands over
/// each graph. Throws Mismatch if no format fits, and InputError if several do or the file is
/// damaged.
void read_source(Source& source, const std::function<void(Reading)>& accept);

/// A list of rows in brackets that another format holds. It is read as the user's --format says if
/// that is a table's, else as `format`, and if that is empty as its content says.
Draft read_inner_table(const Source& outer, std::string table, std::string_view format = "");

/// Whether the file announces its format.
bool has_signature(Source& source);

}  // namespace misca::graph::formats
