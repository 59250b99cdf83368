#include "sweep/columns.hpp"

#include <algorithm>
#include <stdexcept>

namespace misca::sweep {

using store::Column;
using store::Kind;

std::string column_of(const Option& option) {
  if (option.shared || option.type == Type::input_file || option.type == Type::output_file)
    return "";
  std::string name = option.column.empty() ? option.name : option.column;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

store::Schema schema_of(const Command& command, const Request& request) {
  const auto detail = [](const char* name, Kind kind, const char* description) {
    return Column{name, kind, description, "", false};
  };
  std::vector<Column> columns{
      detail("family", Kind::text, "The family of a random graph."),
      detail("k", Kind::real, "The mean degree asked of a random graph."),
      detail("filling", Kind::real, "The occupied share of a random lattice's sites."),
      detail("instance", Kind::count, "The number of a random graph among its like, from 0."),
      {"radius", Kind::real, "The distance up to which atoms were joined.", "", true, true},
      {"complement", Kind::index, "1 if the graph is the complement of its source.", "",
       request.graphs.reading.complement, true},
      {"seed", Kind::index, "The seed of random graphs and samples.", "", false, true}};
  columns.insert(columns.begin(), command.graph_columns.begin(), command.graph_columns.end());
  columns.insert(columns.begin(), {{"graph", Kind::text, "The graph's name or file."},
                                   {"n", Kind::index, "Vertices."},
                                   {"edges", Kind::count, "Edges."}});

  for (std::size_t i = 0; i < command.options.size(); ++i) {
    const Option& option = command.options[i];
    if (column_of(option).empty()) continue;
    const bool whole = option.type == Type::count || option.type == Type::flag;
    const Kind kind = whole ? Kind::count : option.type == Type::real ? Kind::real : Kind::text;
    const bool unset_flag = option.type == Type::flag && i < request.axes.size() &&
                            store::number_in(request.axes[i][0]) == 0;
    columns.push_back(
        {column_of(option), kind, option.help, option.unit, option.in_table && !unset_flag, true});
  }
  columns.insert(columns.end(), command.columns.begin(), command.columns.end());
  columns.insert(columns.end(),
                 {{"status", Kind::text,
                   "ok, or why not: censored, unproven, too_large, impossible, unconverged."},
                  detail("note", Kind::text, "The reason for the status, and other warnings."),
                  detail("row", Kind::index, "The row's place in the whole plan, from 0."),
                  detail("graph_index", Kind::index, "The graph's number in /graphs."),
                  {"seconds", Kind::real, "Wall time, in the launch that finished the row.", "s"},
                  detail("ranks", Kind::index, "The ranks that computed the row."),
                  detail("threads", Kind::index, "The threads on each of them.")});

  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string& name = columns[i].name;
    if (is_weight(name) && !request.graphs.weights.any()) columns[i].in_table = false;
    if (store::position_of(name, columns) != i) throw std::logic_error("two columns are " + name);
  }
  return {columns, command.series};
}

}  // namespace misca::sweep
