#pragma once

#include <string>

#include "qca/spectrum/spectrum.hpp"

// What `spectrum --write-operator` writes: a Matrix Market file, and its basis beside it.
namespace misca::commands {

/// These throw InputError, for a name that will not do and for a matrix that is too large.
void check_operator_path(const std::string& path);
void check_operator_size(const Graph& graph, const qca::spectrum::Subject& subject);

void write_operator(const std::string& path, const problem::Problem& problem,
                    const qca::spectrum::Subject& subject);

}  // namespace misca::commands
