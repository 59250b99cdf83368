#include "sweep/assembly.hpp"

#include <fmt/core.h>

#include <set>

#include "store/graph_row.hpp"
#include "sweep/migration.hpp"

namespace misca::sweep {
namespace {

/// The output of a run that was taken up again, which holds the states of the rows that stay.
constexpr std::string_view earlier_output = "earlier.h5";

store::Row graph_row_of(std::uint64_t index, const Plan& plan, const store::Journal& journal) {
  if (journal.has_graph(index)) return journal.graph(index);
  const GraphParcel parcel = plan.graphs().parcel(index);
  return parcel.packed.empty() || parcel.weights.supplies()
             ? store::to_graph_row(parcel.open(), index)
             : store::unpack_graph(parcel.packed);
}

void write_draft(const Plan& plan, const store::Journal& journal, const WorkFolder& folder) {
  const std::set<std::filesystem::path> files(std::filesystem::directory_iterator(folder.path), {});
  store::ResultWriter writer(folder.draft(), journal.header());
  std::optional<store::ResultFile> earlier;
  if (files.contains(folder.path / earlier_output)) earlier.emplace(folder.path / earlier_output);
  std::optional<std::uint64_t> last_graph;
  journal.each_row([&](const store::Row& row) {
    writer.add_row(row);
    const std::uint64_t number = row.index("row");
    if (files.contains(folder.state_file(number))) {
      writer.add_state(number, folder.state_file(number));
    } else if (earlier) {
      writer.keep_state(number, *earlier);
    }
    const std::uint64_t index = plan.graph_of(number);
    if (std::exchange(last_graph, index) == index) return;
    store::Row graph = graph_row_of(index, plan, journal);
    graph.set("graph_index", index);
    writer.add_graph(graph);
  });
  writer.finish();
}

}  // namespace

void assemble_output(const Plan& plan, const store::Journal& journal, const Workspace& workspace) {
  try {
    write_draft(plan, journal, workspace.folder());
    workspace.publish_draft();
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format(
        "cannot write {0}: {1}. The rows are safe: repeat the command with --output {0} --resume",
        workspace.output().string(), error.what()));
  }
}

void keep_states_of_output(const Workspace& workspace) {
  const std::filesystem::path kept = workspace.folder().path / earlier_output;
  std::error_code no_links;
  std::filesystem::create_hard_link(std::filesystem::canonical(workspace.output()), kept, no_links);
  if (no_links) std::filesystem::copy_file(workspace.output(), kept);
}

Results results_in(const store::ResultFile& file, const Plan& plan) {
  return [&file, &plan](const auto& visit) {
    store::TableReader rows = file.rows();
    store::TableReader graphs = file.graphs();
    std::optional<std::uint64_t> index;
    graph::Instance instance;
    while (const std::optional<store::Row> row = rows.next()) {
      if (std::exchange(index, row->index("graph_index")) != row->index("graph_index")) {
        instance = store::to_instance(graphs.next().value());
      }
      if (row->status() == store::Status::impossible) continue;
      visit(migrated(plan.command(), *row, plan.schema()), instance);
    }
  };
}

}  // namespace misca::sweep
