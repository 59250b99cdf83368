#include "sweep/plan.hpp"

#include "sweep/columns.hpp"
#include "sweep/stop.hpp"

namespace misca::sweep {
namespace {

double combinations(const std::vector<std::vector<store::Cell>>& axes) {
  double count = 1;
  for (const auto& axis : axes) count *= axis.size();
  return count;
}

}  // namespace

Plan::Plan(const Command& command, const Request& request)
    : command_(command),
      request_(request),
      schema_(schema_of(command, request)),
      graphs_(request.graphs, max_plan_rows / combinations(request.axes)),
      points_(static_cast<std::uint64_t>(combinations(request.axes))) {}

Parameters Plan::parameters(std::uint64_t row) const {
  std::vector<store::Cell> values(request_.axes.size());
  for (std::size_t i = values.size(); i-- > 0;) {
    values[i] = request_.axes[i][row % request_.axes[i].size()];
    row /= request_.axes[i].size();
  }
  return {command_.options, std::move(values)};
}

store::Row Plan::blank_row(std::uint64_t row) const {
  const GraphList::Entry entry = graphs_.entry(graph_of(row));
  store::Row blank(schema_);
  blank.set("row", row);
  blank.set("graph_index", graph_of(row));
  blank.set("graph", entry.name);
  blank.set("n", entry.n);
  blank.set("seed", entry.seed);
  blank.set("radius", entry.radius);
  blank.set("complement", request_.graphs.reading.complement);
  blank.set("status", "ok");
  if (const auto& recipe = entry.recipe) {
    blank.set("family", recipe->family);
    blank.set("instance", recipe->instance);
    recipe->filling > 0 ? blank.set("filling", recipe->filling) : blank.set("k", recipe->k);
    if (const auto why = graph::why_impossible(*recipe))
      blank.flag(store::Status::impossible, *why);
  }

  const Parameters point = parameters(row);
  for (std::size_t i = 0; i < command_.options.size(); ++i) {
    const Option& option = command_.options[i];
    const store::Cell& value = point.values()[i];
    const bool numeric = option.type == Type::real || option.type == Type::count;
    if (numeric && std::holds_alternative<std::string>(value)) continue;  // A word such as `auto`.
    if (const std::string column = column_of(option); !column.empty())
      blank.set_cell(column, value);
  }
  return blank;
}

Preview Plan::preview_of(std::uint64_t graph, const GraphList::Entry& entry,
                         std::optional<problem::Problem>& built) const {
  const auto build = [this, graph, &built]() -> const problem::Problem& {
    if (built) return *built;
    graph::Instance instance = graphs_.parcel(graph).open();
    return built.emplace(std::move(instance.graph), std::move(instance.weights));
  };
  const auto has_positions = [this, graph] {
    return !graphs_.parcel(graph).open().positions.empty();
  };
  return {entry.n, entry.edges, build, has_positions, entry.name};
}

void Plan::estimate_rows(const std::function<void(std::uint64_t, const hpc::Cost&)>& visit) const {
  for (std::uint64_t index = 0; index < graphs_.size(); ++index) {
    const GraphList::Entry entry = graphs_.entry(index);
    const bool possible = !entry.recipe || !graph::why_impossible(*entry.recipe);
    const double size = possible ? entry.n + entry.edges : 0;
    std::optional<problem::Problem> built;
    const Preview preview = preview_of(index, entry, built);
    for (std::uint64_t row = index * points_; row < (index + 1) * points_; ++row) {
      if (stop_flag()) throw hpc::Interrupted();
      if (!request_.shard.holds(row)) continue;
      hpc::Cost cost = possible ? command_.plan(preview, parameters(row)) : hpc::Cost();
      cost.seconds += 3e-5 + 2e-7 * size;  // To build and store the graph.
      cost.bytes = std::max(cost.bytes, 8 * size);
      visit(row, cost);
    }
  }
}

std::string Plan::ways_to_fit(std::uint64_t row, double memory) const {
  if (!command_.ways_to_fit) return "";
  std::optional<problem::Problem> built;
  return command_.ways_to_fit(preview_of(graph_of(row), graphs_.entry(graph_of(row)), built),
                              parameters(row), memory);
}

store::Header Plan::header() const {
  store::Header header{command_.name, request_.config, request_.inputs,
                       size(),        request_.shard,  schema_};
  header.inputs.insert(header.inputs.end(), graphs_.inputs().begin(), graphs_.inputs().end());
  return header;
}

}  // namespace misca::sweep
