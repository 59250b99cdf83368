#pragma once

#include "store/journal.hpp"
#include "store/result_file.hpp"
#include "sweep/plan.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {

/// Turns a journal that holds every row into the output file, a row at a time.
void assemble_output(const Plan& plan, const store::Journal& journal, const Workspace& workspace);

/// The rows of a file with their graphs, for Command::write. The file must outlive them.
Results results_in(const store::ResultFile& file);

}  // namespace misca::sweep
