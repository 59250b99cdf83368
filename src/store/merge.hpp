#pragma once

#include <filesystem>
#include <vector>

#include "store/header.hpp"

namespace misca::store {

/// Joins all shards of one plan into a new result file. Throws InputError, before writing anything,
/// if a shard is missing, repeated or of another plan.
void merge_shards(const std::vector<std::filesystem::path>& parts, const Launch& launch,
                  const std::filesystem::path& output);

}  // namespace misca::store
