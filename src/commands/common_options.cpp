#include "commands/common_options.hpp"

#include "commands/lists.hpp"
#include "graph/families.hpp"
#include "graph/formats/read.hpp"
#include "graph/limits.hpp"

namespace misca::commands {

using sweep::Type;

namespace {

sweep::Option incidental(sweep::Option option) {
  option.incidental = true;
  return option;
}

}  // namespace

std::vector<sweep::Option> graph_options() {
  return {
      {"graph", Type::text,
       "A file, a folder, - for standard input, or a name: chain:N ring:N star:N complete:N "
       "grid:AxB kings:AxB triangular:AxB honeycomb:AxB kagome:AxB petersen paw diamond house "
       "g6:TEXT. May be repeated."},
      {.name = "format",
       .type = Type::choice,
       .help = "The files' format, if it is not to be told from their content.",
       .words = graph::format_names()},
      {.name = "radius",
       .help = "Join atoms that are no farther apart, in µm where the format fixes a unit.",
       .bounds = {.excludes_low = true}},
      {"complement", Type::flag, "Take the complement of each graph."},
      {"weights", Type::text,
       "Vertex weights, with which the best sets are the heaviest: file for the graph's own, a "
       "list such as 1,9,1 with one for each vertex, or random:LOW:HIGH for uniform whole "
       "numbers."},
      {"allow-truncated", Type::flag, "Accept a file with fewer edges than its header promises."},
      {"family", Type::choice, "The family of random graphs.", "connected", sweep::Bounds(),
       graph::family_names()},
      {"n", Type::count, "Vertices of the random graphs.", "", {1, graph::max_vertices}},
      {"k", Type::real, "Their mean degree."},
      {.name = "filling",
       .help =
           "For the families that are lattices, in place of --k: the occupied share of the sites.",
       .fallback = "0.8",
       .bounds = {.high = 1, .excludes_low = true}},
      {"instances", Type::count, "Random graphs of each size and degree.", "1", {.low = 1}},
      {"seed", Type::count,
       "Random graphs and samples depend on the seed, the graph and the row's parameters, and on "
       "nothing else.",
       "1"},
  };
}

std::vector<sweep::Option> output_options() {
  return {
      {"output", Type::output_file,
       "The HDF5 file. By default a new name with the command and the time."},
      {"csv", Type::output_file,
       "Also write the rows as CSV; - prints them in place of the table."},
      {"overwrite", Type::flag, "Replace existing files, once the new ones are whole."},
      {"resume", Type::flag,
       "Go on with the run that --output names, or start it if there is none. Going on writes "
       "--csv and --write again."},
      incidental({"quiet", Type::flag, "Print no progress."}),
      incidental({.name = "progress",
                  .help = "Print a line of progress every so many seconds. By default a terminal "
                          "gets a bar, and a log lines at growing intervals.",
                  .bounds = {.low = 0.1}}),
  };
}

std::vector<sweep::Option> running_options() {
  return {
      {"config", Type::input_file,
       "Read options from lines of key = value. The command line wins."},
      {"dry-run", Type::flag, "Print the plan with its memory, and stop."},
      incidental({"memory", Type::text,
                  "What a rank may use, such as 2G. By default its share of the node."}),
      incidental({"threads", Type::count,
                  "Threads on each rank. By default OMP_NUM_THREADS, or its share of the cores.",
                  "", sweep::Bounds{1, 4096}}),
      incidental({"ranks-per-row", Type::count,
                  "Give every row at least so many ranks, whatever its estimate.", "",
                  sweep::Bounds{1, 1e9}}),
      incidental({"time-limit", Type::text,
                  "Stop with exit code 75 after this long: 90s, 15m, 2h or 1:30:00."}),
      {"shard", Type::text, "I/K runs the I-th of K parts of the plan. misca merge joins them."},
      {"petsc", Type::text,
       "Options for PETSc and SLEPc, in quotes: \"-eps_ncv 60 -eps_monitor\"."},
  };
}

std::vector<sweep::Option> all_options(const sweep::Command& command) {
  std::vector<sweep::Option> options = command.options;
  for (const auto& group : {graph_options(), output_options(), running_options()})
    append(options, group);
  return options;
}

}  // namespace misca::commands
