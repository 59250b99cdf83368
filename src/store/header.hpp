#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/hash.hpp"
#include "store/schema.hpp"

namespace misca::store {

/// One option or graph source on which the results depend.
struct Input {
  std::string name;                      ///< "--p", or "graph karate.gph"
  std::string shown;                     ///< Its value in a message.
  std::uint64_t digest = 0;              ///< Of what it means, so that 1e3 equals 1000.
  std::uint64_t former_digest = digest;  ///< What an earlier release made of it. It is not stored.

  auto fields() { return std::tie(name, shown, digest); }
};

/// One of `count` parts of a plan.
struct Shard {
  std::uint64_t number = 1;  ///< From 1.
  std::uint64_t count = 1;

  /// Each run of `count` rows is dealt from a random start, so that no part gets all the rows with
  /// one costly parameter value.
  bool holds(std::uint64_t row) const {
    return (row + base::hash_of(row / count) % count) % count == number - 1;
  }
  bool operator==(const Shard&) const = default;
};

/// One start of the program that worked on a result.
struct Launch {
  std::string started;  ///< UTC, ISO 8601.
  std::string command_line;
  std::string version;
  std::string commit;
  std::string libraries;
  std::int64_t ranks = 1;
  std::int64_t threads = 1;
  double memory = 0;  ///< Bytes for each rank. 0 if it was not recorded.

  auto fields() {
    return std::tie(started, command_line, version, commit, libraries, ranks, threads, memory);
  }
};

/// All that a result holds besides its rows and graphs.
struct Header {
  std::string command;
  std::string config;
  std::vector<Input> inputs;
  std::uint64_t plan_rows = 0;  ///< In all shards together.
  Shard shard;
  Schema schema;
  std::vector<Launch> launches;

  bool weighted() const { return declares(inputs, "--weights"); }

  auto fields() { return std::tie(command, config, inputs, plan_rows, shard, schema, launches); }
};

/// Why two results do not belong to the same plan, as "--p is 0.9, but was 0.8", or nothing if they
/// do. Shards may differ.
std::optional<std::string> plan_difference(const Header& now, const Header& before);

}  // namespace misca::store
