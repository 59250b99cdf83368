#pragma once

#include <cstdint>
#include <string>

#include "store/result_file.hpp"
#include "sweep/request.hpp"

namespace misca::sweep {

/// The rows that a sweep prints. `misca show` prints all.
inline constexpr std::uint64_t rows_on_screen = 100;

/// Throws InputError if `csv` names a file that print_rows could not or may not write.
void require_writable_csv(const std::string& csv, bool may_replace);

/// Writes the rows to `csv` if that is not empty, and as a table on standard output unless `csv`
/// is `-` or no rows are allowed there.
void print_rows(const store::Schema& schema, const store::Rows& rows, const std::string& csv,
                std::uint64_t max_table_rows);

/// Warns of the rows' notes, and returns the exit code that their statuses call for.
int warn_of_notes(const store::Rows& rows);

/// All that a user sees of a finished file. Returns the exit code.
int report(const store::ResultFile& file, const Destination& destination, bool with_table = true);

}  // namespace misca::sweep
