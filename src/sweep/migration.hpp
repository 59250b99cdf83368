#pragma once

#include <filesystem>
#include <optional>

#include "store/header.hpp"
#include "sweep/command.hpp"

// What an earlier version stored, in today's terms. A new option or column needs no code here.
namespace misca::sweep {

enum class Defaults : std::uint8_t { former, current };

/// Adds the options that came after the header's version. An option with a default is always
/// recorded, so those are the ones that it lacks.
store::Header with_later_options(const Command& command, store::Header header,
                                 Defaults defaults = Defaults::former);

/// Whether `schema` has every column and series of `other`.
bool covers(const store::Schema& schema, const store::Schema& other);

/// The row in a schema that covers its own. Of the columns that it lacks, a flag is 0, an option
/// with a `former` value has that, and any other is unknown unless Command::upgrade fills it.
store::Row migrated(const Command& command, const store::Row& row, const store::Schema& schema);

/// That of the run which --resume would go on with. Nothing if there is none that can be read.
std::optional<store::Header> stored_header(const std::filesystem::path& output);

}  // namespace misca::sweep
