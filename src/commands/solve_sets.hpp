#pragma once

#include <cstdint>

#include "sweep/command.hpp"

// The sets that `solve` lists and writes.
namespace misca::commands {

/// For --all: counts the optima, and unless they are to be written keeps them in the row. Not
/// collective.
void list_optima(const sweep::Job& job, store::Row& row);

void check_set_file(const sweep::Parameters& parameters, std::uint64_t graphs, std::uint64_t rows);

/// Writes each row's best set, or with --all its optima, which are listed anew and never held.
void write_sets(const sweep::Parameters& parameters, const sweep::Results& results);

}  // namespace misca::commands
