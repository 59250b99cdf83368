#include "sweep/dry_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "sweep/console.hpp"
#include "sweep/report.hpp"

namespace misca::sweep {

void print_plan(const Plan& plan, const std::vector<PlannedRow>& rows, const Machine& machine) {
  using store::Kind;
  store::Schema schema;
  for (const store::Column& column : plan.schema().columns) {
    if (column.parameter || column.name == "graph" || column.name == "n")
      schema.columns.push_back(column);
  }
  const std::size_t from_plan = schema.columns.size();
  schema.columns.insert(schema.columns.end(), {{"edges", Kind::count},
                                               {"memory", Kind::text},
                                               {"bytes", Kind::count, "", "", false},
                                               {"core_seconds"},
                                               {"ranks", Kind::count},
                                               {"status", Kind::text}});

  const Queues queues = schedule(rows, machine);
  std::vector<std::uint8_t> tier_of(plan.size());
  double seconds = 0;
  for (std::size_t tier = 0; tier < queues.size(); ++tier) {
    for (const PlannedRow& row : queues[tier]) {
      tier_of[row.row] = tier;
      seconds += row.seconds;
    }
  }
  const Tiers tiers(machine.ranks);
  const auto each_row = [&](const store::RowVisitor& visit) {
    for (const PlannedRow& planned : rows) {
      const store::Row blank = plan.blank_row(planned.row);
      store::Row row(schema);
      for (std::size_t i = 0; i < from_plan; ++i) row.cells[i] = blank.cell(schema.columns[i].name);
      const bool fits = !cannot_fit(planned, machine);
      row.set("edges", std::round(plan.graphs().entry(plan.graph_of(planned.row)).edges));
      row.set("memory", base::format_bytes(planned.bytes));
      row.set("bytes", std::ceil(planned.bytes));
      if (fits) row.set("core_seconds", planned.seconds);
      row.set("ranks", tiers.width(tier_of[planned.row]));
      row.set("status", fits ? blank.text("status") : "too_large");
      visit(row);
    }
  };
  print_rows(schema, each_row, plan.request().destination.csv == "-" ? "-" : "", rows_on_screen);

  float bytes = 0;
  for (const PlannedRow& row : rows) bytes = std::max(bytes, row.bytes);
  const auto is_refused = [&](const PlannedRow& row) { return cannot_fit(row, machine); };
  const std::uint64_t refused = std::ranges::count_if(rows, is_refused);
  const std::string time = refused == rows.size() ? ""
                                                  : fmt::format(", roughly {} on one core",
                                                                base::format_duration(seconds));
  say(fmt::format("dry run: {} on {} × {}{}. The largest needs about {}, and a rank may use {}",
                  base::counted(rows.size(), "row"), base::counted(machine.ranks, "rank"),
                  base::counted(machine.threads, "thread"), time, base::format_bytes(bytes),
                  base::format_bytes(machine.memory)));
  if (refused == 0) return;
  const std::uint64_t first = std::ranges::find_if(rows, is_refused)->row;
  warn(base::trim(fmt::format(
      "{} would be refused as too large, such as row {} ({}). {}", base::counted(refused, "row"),
      first, plan.blank_row(first).text("graph"), plan.ways_to_fit(first, machine.memory))));
}

}  // namespace misca::sweep
