#include "commands/solve_sets.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <functional>
#include <ostream>
#include <span>
#include <vector>

#include "base/file.hpp"
#include "base/text.hpp"
#include "misca/errors.hpp"
#include "problem/listing.hpp"
#include "store/csv.hpp"
#include "sweep/console.hpp"

namespace misca::commands {
namespace {

using SetVisitor = std::function<void(std::span<const Vertex>)>;

bool names_csv_file(const std::filesystem::path& path) {
  return base::lower(path.extension().string()) == ".csv";
}

void each_set_of(const store::Row& row, const graph::Instance& instance,
                 const sweep::Parameters& parameters, const SetVisitor& visit) {
  if (!parameters.flag("all")) {
    const std::vector<std::int64_t>& best = row.series<std::int64_t>("best_set");
    return visit(std::vector<Vertex>(best.begin(), best.end()));
  }
  if (!row.number("optima")) return;
  problem::list_best_sets({instance.graph, instance.weights}, row.index("max_optima"), visit,
                          parameters.count("mis-effort"));
}

void write_sets_as_csv(std::ostream& out, const sweep::Parameters& parameters,
                       const sweep::Results& results) {
  using store::Kind;
  std::vector<store::Column> columns{
      {"row", Kind::index}, {"graph", Kind::text}, {"vertex", Kind::text}};
  if (parameters.flag("all")) columns.push_back({"set", Kind::index});
  const store::Schema schema{columns};
  store::write_csv(out, schema, [&](const store::RowVisitor& write) {
    store::Row line(schema);
    results([&](const store::Row& row, const graph::Instance& instance) {
      std::int64_t number = 0;
      each_set_of(row, instance, parameters, [&](std::span<const Vertex> set) {
        for (const Vertex v : set) {
          line.cells = {row.cell("row"), row.cell("graph"), instance.label(v), number};
          line.cells.resize(columns.size());
          write(line);
        }
        ++number;
      });
    });
  });
}

void write_sets_as_text(std::ostream& out, const store::Row& row, const graph::Instance& instance,
                        const sweep::Parameters& parameters) {
  const char separator = parameters.flag("all") ? '\t' : '\n';
  each_set_of(row, instance, parameters, [&](std::span<const Vertex> set) {
    for (std::size_t i = 0; i < set.size(); ++i) {
      out << base::printable(instance.label(set[i])) << (i + 1 < set.size() ? separator : '\n');
    }
  });
}

}  // namespace

void list_optima(const sweep::Job& job, store::Row& row) {
  const hpc::Context context = job.context_of_rank();
  const bool keeps = !job.parameters.has("write");
  std::uint64_t count = 0;
  std::vector<std::int64_t> vertices;
  std::vector<std::int64_t> sizes;
  const auto visit = [&](std::span<const Vertex> set) {
    ++count;
    if (!keeps) return;
    // A row is copied on its way to the file.
    context.require_memory(4.0 * sizeof(std::int64_t) * (vertices.size() + set.size()),
                           "keeping the optima", "--write streams them to a file");
    vertices.insert(vertices.end(), set.begin(), set.end());
    sizes.push_back(static_cast<std::int64_t>(set.size()));
  };
  const std::uint64_t effort = job.parameters.count("mis-effort");
  const problem::Listing listing = problem::list_best_sets(
      job.problem, job.parameters.count("max-optima"), visit, effort, context);

  if (count > 0) row.set("optima", count);
  row.set_series("optima_vertices", std::move(vertices));
  row.set_series("optima_sizes", std::move(sizes));
  if (listing == problem::Listing::gave_up) {
    return row.flag(
        store::Status::unproven,
        fmt::format("the list of optima is unfinished, with {}, within --mis-effort {}. "
                    "Raise that",
                    base::counted(count, "set"), effort));
  }
  row.set("more_optima", listing == problem::Listing::more);
  if (listing == problem::Listing::more) {
    row.note(
        fmt::format("There are more optima than the {} listed. Raise --max-optima, or count "
                    "them with misca info",
                    count));
  }
}

void check_set_file(const sweep::Parameters& parameters, std::uint64_t /*graphs*/,
                    std::uint64_t rows) {
  if (rows > 1 && parameters.has("write") && !names_csv_file(parameters.text("write"))) {
    throw InputError(fmt::format(
        "--write {} can hold {}, and there are {} rows. A name ending in .csv holds them all",
        parameters.text("write"), parameters.flag("all") ? "the sets of one row" : "one set",
        rows));
  }
}

void write_sets(const sweep::Parameters& parameters, const sweep::Results& results) {
  const std::string& path = parameters.text("write");
  if (names_csv_file(path)) {
    return base::write_whole_file(
        path, [&](std::ostream& out) { write_sets_as_csv(out, parameters, results); });
  }
  results([&](const store::Row& row, const graph::Instance& instance) {
    // An empty file would read as the empty set.
    if (!row.number(parameters.flag("all") ? "optima" : "best_size"))
      return sweep::warn_unwritten(path, "the row has no set");
    base::write_whole_file(
        path, [&](std::ostream& out) { write_sets_as_text(out, row, instance, parameters); });
  });
}

}  // namespace misca::commands
