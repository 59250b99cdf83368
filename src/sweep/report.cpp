#include "sweep/report.hpp"

#include <fmt/core.h>

#include <iostream>
#include <map>
#include <stdexcept>

#include "base/file.hpp"
#include "store/csv.hpp"
#include "store/text_table.hpp"
#include "sweep/console.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {

void require_writable_csv(const std::string& csv, bool may_replace) {
  if (!csv.empty() && csv != "-") require_writable(csv, "--csv", may_replace);
}

void print_rows(const store::Schema& schema, const store::Rows& rows, const std::string& csv,
                std::uint64_t max_table_rows) {
  if (!csv.empty()) {
    base::write_whole_file(csv, [&](std::ostream& out) { store::write_csv(out, schema, rows); });
  }
  if (csv == "-" || max_table_rows == 0) return;
  store::write_table(std::cout, schema, rows, max_table_rows);
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
}

int warn_of_notes(const store::Rows& rows) {
  constexpr std::uint64_t shown_per_status = 5;
  std::map<store::Status, std::uint64_t> counts;
  rows([&](const store::Row& row) {
    const std::string note = row.text("note");
    if (note.empty() && row.status() == store::Status::ok) return;
    if (++counts[row.status()] > shown_per_status) return;
    const std::string status = row.status() == store::Status::ok ? "" : " is " + row.text("status");
    warn(fmt::format("row {} ({}){}: {}", row.index("row"), row.text("graph"), status, note));
  });
  for (const auto& [status, count] : counts) {
    if (count <= shown_per_status) continue;
    warn(fmt::format("{} more rows with the status {} have a remark in the column `note`",
                     count - shown_per_status, store::name_of(status)));
  }
  if (counts.contains(store::Status::unconverged)) return exit_failure;
  return counts.contains(store::Status::too_large) ? exit_too_large : exit_ok;
}

int report(const store::ResultFile& file, const Destination& destination, bool with_table) {
  const store::Rows rows = file.cells();
  print_rows(file.header().schema, rows, destination.csv, with_table ? rows_on_screen : 0);
  const int code = warn_of_notes(rows);
  if (!destination.quiet) say(fmt::format("results are in {}", file.path().string()));
  return code;
}

}  // namespace misca::sweep
