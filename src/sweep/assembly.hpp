#pragma once

#include "store/journal.hpp"
#include "store/result_file.hpp"
#include "sweep/plan.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {

/// Turns a journal that holds every row into the output file, a row at a time.
void assemble_output(const Plan& plan, const store::Journal& journal, const Workspace& workspace);

/// Before a finished run is taken up again, so that the next output has its saved states too.
void keep_states_of_output(const Workspace& workspace);

/// The rows of a file with their graphs, for Command::write. Both must outlive them.
Results results_in(const store::ResultFile& file, const Plan& plan);

}  // namespace misca::sweep
