#pragma once

#include "qca/rivals/sweep.hpp"
#include "sweep/command.hpp"

// The sweep of `misca anneal` as a program for Rydberg atoms.
namespace misca::commands {

qca::rivals::Sweep sweep_of(const sweep::Parameters& parameters);

/// Gives the command the program's options, columns and files.
void add_program(sweep::Command& command);

/// Throws InputError if a program is asked for and there can be none.
void check_program(const sweep::Preview& graph, const sweep::Parameters& parameters);

/// If any of its options is given, fills the program's columns and notes the limits that it breaks.
/// Returns whether there is one. Collective.
bool store_program(const sweep::Job& job, store::Row& row);

}  // namespace misca::commands
