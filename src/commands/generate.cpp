#include <fmt/core.h>

#include "commands/registry.hpp"
#include "graph/formats/write.hpp"
#include "misca/errors.hpp"

namespace misca::commands {
namespace {

const graph::OutputFormat& generated_format(const sweep::Parameters& parameters,
                                            std::uint64_t graphs = 1) {
  const std::string name = parameters.has("write-format") ? parameters.text("write-format") : "";
  return graph::choose_output_format(parameters.text("write"), name, graphs);
}

hpc::Cost plan_generate(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  if (parameters.has("write")) {
    const graph::OutputFormat& format = generated_format(parameters);
    graph::check_output_size(format, graph.n);
    if (format.name == "coordinates" && !graph.has_positions())
      throw InputError(parameters.text("write") + ": the graph has no positions to write");
  }
  const double size = graph.n + graph.edges;
  return {.seconds = 1e-4 + 1e-6 * size, .bytes = 60 * size};
}

void check_generated_file(const sweep::Parameters& parameters, std::uint64_t graphs,
                          std::uint64_t rows) {
  if (rows > graphs) throw InputError("--write-format takes one format");
  if (parameters.has("write")) {
    generated_format(parameters, graphs);
  } else if (parameters.has("write-format")) {
    throw InputError("--write-format needs --write FILE");
  }
}

/// Whether the labels are more than a count from 0 or from 1.
bool has_own_labels(const graph::Instance& instance) {
  for (Vertex v = 0; v < instance.labels.size(); ++v) {
    if (instance.labels[v] != std::to_string(v + 1)) return true;
  }
  return false;
}

void run_generate(const sweep::Job& job, store::Row& row) {
  if (!job.parameters.has("write")) return;
  const graph::OutputFormat& format = generated_format(job.parameters);
  if (!format.keeps_labels && has_own_labels(job.instance)) {
    row.note(fmt::format(
        "The format {} has no labels, so the vertices are numbered in their order.", format.name));
  }
  row.note(graph::weights_caveat(format, job.instance));
}

void write_generated(const sweep::Parameters& parameters, const sweep::Results& results) {
  const auto each_graph = [&](const auto& write) {
    results([&](const store::Row& /*row*/, const graph::Instance& instance) { write(instance); });
  };
  graph::write_graphs(parameters.text("write"), generated_format(parameters), each_graph);
}

sweep::Command generate_command() {
  return {.name = "generate",
          .summary = "Make or convert graphs, and write them to a file",
          .description =
              "Stores random, named or read graphs in the result file, and writes them "
              "in the format that the extension of --write names: .col "
              "(DIMACS), .gr (PACE), .graph (METIS), .mtx, .g6, .s6, .adj (a matrix), "
              ".txt or .edgelist, .csv, .tsv, .xy (positions), .json, .gml or "
              ".graphml, each also with .gz. Several graphs fit in .g6, .s6, .json, "
              ".gml and .graphml. Weights go into the formats that have them. --mis-effort 0 "
              "spares the search for mis_size.",
          .examples =
              {"misca generate --family regular --n 20 --k 3 --instances 100 --write cubic.g6",
               "misca generate --graph input/graphs/atoms.csv --radius 8 --write atoms.graphml"},
          .options = {{.name = "write",
                       .type = sweep::Type::output_file,
                       .help = "The graph file to write."},
                      {.name = "write-format",
                       .type = sweep::Type::choice,
                       .help = "The format to write, whatever the extension.",
                       .words = graph::output_format_names(),
                       .in_table = false}},
          .plan = plan_generate,
          .run = run_generate,
          .check_write = check_generated_file,
          .write = write_generated};
}

const Registration generate_registration(generate_command);

}  // namespace
}  // namespace misca::commands
