#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "graph/formats/read.hpp"
#include "store/header.hpp"
#include "sweep/weights.hpp"

namespace misca::sweep {

/// The graphs of a sweep: for each seed, the sources and then the random graphs.
struct GraphRequest {
  std::vector<std::uint64_t> seeds;
  std::vector<std::string> sources;
  std::vector<double> radii;
  graph::ReadOptions reading;
  WeightRequest weights;

  std::string family;
  std::vector<std::uint64_t> sizes;  ///< Empty if there are no random graphs.
  std::vector<double> degrees;       ///< Empty if the family takes none.
  std::vector<double> fillings;      ///< Likewise.
  std::uint64_t instances = 1;
};

/// What every rank needs to know. Only the first rank holds the rest of a request.
struct Settings {
  std::string command;
  int threads = 1;
  double memory = 0;         ///< Bytes for each rank.
  double time_limit = 0;     ///< Seconds; 0 for none.
  double start_seconds = 0;  ///< What the start took, if there is only one row to charge it to.
  bool uses_petsc = false;
  std::string petsc_options;
  bool prints_data = false;  ///< Whether standard output is a file for another program.
  std::string work_folder;
  store::Schema schema;

  auto fields() {
    return std::tie(command, threads, memory, time_limit, start_seconds, uses_petsc, petsc_options,
                    prints_data, work_folder, schema);
  }
};

/// Where results go.
struct Destination {
  std::filesystem::path output;  ///< Empty for a new name.
  std::string csv;               ///< Empty for none, `-` for standard output.
  bool overwrite = false;
  bool resume = false;
  bool quiet = false;
  double progress_seconds = 0;  ///< Between lines of progress. 0 leaves it to the display.
};

/// A sweep as the user asked for it, checked and with defaults filled in.
struct Request {
  GraphRequest graphs;
  std::vector<std::vector<store::Cell>> axes;  ///< The values of each of the command's options.
  Settings settings;
  Destination destination;
  store::Shard shard;
  int ranks_per_row = 0;  ///< 0 to go by the estimates.
  bool dry_run = false;

  std::map<std::string, std::string> files_to_write;  ///< The command's own, by their option.
  std::vector<store::Input> inputs;                   ///< The options on which results depend.
  std::string config;
  std::string command_line;
};

inline constexpr double max_plan_rows = 1e8;

}  // namespace misca::sweep
