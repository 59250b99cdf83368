#include "sweep/merge.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <deque>
#include <map>

#include "misca/errors.hpp"
#include "store/result_file.hpp"
#include "sweep/console.hpp"
#include "sweep/migration.hpp"

namespace misca::sweep {
namespace {

using store::ResultFile;
using store::Row;
using store::TableReader;
using Parts = std::deque<ResultFile>;

void allow_many_open_files() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

void require_same_plan(const Command& command, const ResultFile& part, const ResultFile& latest) {
  const auto difference_with = [&](Defaults defaults) {
    return store::plan_difference(with_later_options(command, part.header(), defaults),
                                  with_later_options(command, latest.header(), defaults));
  };
  std::optional<std::string> difference = difference_with(Defaults::former);
  if (difference && !difference_with(Defaults::current)) {
    warn(
        fmt::format("{} has another default than {}, being from another version ({}). Each row "
                    "says which it had",
                    part.path().string(), latest.path().string(), *difference));
    difference.reset();
  }
  if (!difference && part.header().shard.count != latest.header().shard.count) {
    difference = fmt::format("it is one of {} shards, not of {}", part.header().shard.count,
                             latest.header().shard.count);
  }
  if (!difference && !covers(latest.header().schema, part.header().schema)) {
    difference = "it has other columns, from another version of misca";
  }
  if (difference) {
    throw InputError(fmt::format("{} does not belong with {}: {}", part.path().string(),
                                 latest.path().string(), *difference));
  }
}

void require_all_shards(const Parts& parts) {
  const std::uint64_t count = parts.front().header().shard.count;
  std::map<std::uint64_t, const ResultFile*> by_number;
  for (const ResultFile& part : parts) {
    const auto [other, is_new] = by_number.emplace(part.header().shard.number, &part);
    if (!is_new) {
      throw InputError(fmt::format("{} and {} are both shard {}/{}", other->second->path().string(),
                                   part.path().string(), other->first, count));
    }
  }
  std::string missing;
  for (std::uint64_t number = 1; number <= count && missing.size() < 400; ++number) {
    if (!by_number.contains(number)) missing += fmt::format(" {}/{}", number, count);
  }
  if (!missing.empty()) {
    throw InputError(
        fmt::format("{} of {} shards missing:{}", count - parts.size(), count, missing));
  }
}

/// Visits the rows of one table of every part in the order of the column `key`, each key once.
template <class Visit>
void interleave(const Parts& parts, TableReader (ResultFile::*table)() const, const char* key,
                const Visit& visit) {
  std::vector<TableReader> readers;
  std::map<std::uint64_t, std::pair<std::size_t, Row>> heads;
  const auto advance = [&](std::size_t part) {
    while (std::optional<Row> row = readers[part].next()) {
      const std::uint64_t number = row->index(key);
      if (heads.contains(number)) continue;
      heads.emplace(number, std::pair(part, std::move(*row)));
      return;
    }
  };
  for (const ResultFile& part : parts) {
    readers.push_back((part.*table)());
    advance(readers.size() - 1);
  }
  while (!heads.empty()) {
    const auto head = heads.extract(heads.begin());
    visit(parts[head.mapped().first], head.mapped().second);
    advance(head.mapped().first);
  }
}

}  // namespace

void merge_shards(const std::vector<Command>& commands,
                  const std::vector<std::filesystem::path>& parts, const store::Launch& launch,
                  const std::filesystem::path& output) {
  allow_many_open_files();
  Parts files;
  for (const auto& path : parts) files.emplace_back(path);
  const ResultFile& latest = *std::ranges::max_element(files, {}, [](const ResultFile& file) {
    return file.header().schema.columns.size() + file.header().schema.series.size();
  });
  const auto known = std::ranges::find(commands, latest.header().command, &Command::name);
  const Command command = known != commands.end() ? *known : Command();
  for (const ResultFile& file : files) require_same_plan(command, file, latest);
  require_all_shards(files);

  store::Header header = latest.header();
  header.shard = {};
  header.launches.clear();
  for (const ResultFile& file : files) {
    const auto& launches = file.header().launches;
    header.launches.insert(header.launches.end(), launches.begin(), launches.end());
  }
  header.launches.push_back(launch);

  store::ResultWriter writer(output, header);
  std::uint64_t count = 0;
  interleave(files, &ResultFile::rows, "row", [&](const ResultFile& file, const Row& row) {
    if (row.index("row") != count) return;  // A gap, which is reported below.
    writer.add_row(migrated(command, row, header.schema));
    writer.keep_state(count++, file);
  });
  if (count != header.plan_rows)
    throw std::runtime_error(fmt::format("no shard holds row {}", count));
  interleave(files, &ResultFile::graphs, "graph_index",
             [&](const ResultFile&, const Row& graph) { writer.add_graph(graph); });
  writer.finish();
}

}  // namespace misca::sweep
