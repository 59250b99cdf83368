#pragma once

#include <filesystem>
#include <vector>

#include "store/header.hpp"
#include "sweep/command.hpp"

namespace misca::sweep {

/// Joins all shards of one plan into a new result file, with the columns of the latest version
/// among them. Throws InputError, before writing anything, if a shard is missing, repeated or of
/// another plan.
void merge_shards(const std::vector<Command>& commands,
                  const std::vector<std::filesystem::path>& parts, const store::Launch& launch,
                  const std::filesystem::path& output);

}  // namespace misca::sweep
