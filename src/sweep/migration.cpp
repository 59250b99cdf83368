#include "sweep/migration.hpp"

#include <algorithm>

#include "store/journal.hpp"
#include "store/result_file.hpp"
#include "sweep/columns.hpp"
#include "sweep/values.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {

store::Header with_later_options(const Command& command, store::Header header, Defaults defaults) {
  for (const Option& option : command.options) {
    const std::string name = "--" + option.name;
    if (option.fallback.empty() || store::declares(header.inputs, name)) continue;
    const bool former = defaults == Defaults::former && !option.former.empty();
    const std::string& text = former ? option.former : option.fallback;
    header.inputs.push_back({name, text, digest_of(parse_values(option, text))});
  }
  return header;
}

bool covers(const store::Schema& schema, const store::Schema& other) {
  const auto has_all = [](const auto& ours, const auto& theirs) {
    return std::ranges::all_of(theirs,
                               [&](const auto& item) { return store::declares(ours, item.name); });
  };
  return has_all(schema.columns, other.columns) && has_all(schema.series, other.series);
}

store::Row migrated(const Command& command, const store::Row& row, const store::Schema& schema) {
  const store::Schema& old = row.schema();
  store::Row result(schema);
  for (std::size_t i = 0; i < old.columns.size(); ++i)
    result.set_cell(old.columns[i].name, row.cells[i]);
  for (std::size_t i = 0; i < old.series.size(); ++i)
    result.set_series(old.series[i].name, row.arrays[i]);
  if (old.columns.size() == schema.columns.size()) return result;
  for (const Option& option : command.options) {
    const std::string column = column_of(option);
    if (store::declares(old.columns, column) || !store::declares(schema.columns, column)) continue;
    if (option.type == Type::flag) result.set(column, 0);
    if (!option.former.empty()) result.set_cell(column, parse_one_value(option, option.former));
  }
  if (command.upgrade) command.upgrade(result);
  return result;
}

std::optional<store::Header> stored_header(const std::filesystem::path& output) {
  try {
    const std::filesystem::path journal = WorkFolder::beside(output).journal();
    return std::filesystem::exists(journal)
               ? store::Journal(journal, base::File::Mode::read).header()
               : store::ResultFile(output).header();
  } catch (const std::exception&) {
    return {};  // The sweep says why, if it matters.
  }
}

}  // namespace misca::sweep
