#include "qca/relax/rate_matrix.hpp"

#include <algorithm>

#include "qca/protocol.hpp"

namespace misca::qca::relax {
namespace {

/// This rank's rows of a square matrix.
struct RateRows {
  std::vector<PetscInt> starts{0};
  std::vector<PetscInt> columns;
  std::vector<double> rates;

  void add(std::uint64_t column, double rate) {
    if (rate == 0) return;
    columns.push_back(static_cast<PetscInt>(column));
    rates.push_back(rate);
  }
  void end_row() { starts.push_back(static_cast<PetscInt>(columns.size())); }

  void move_into(Mat* matrix, const hpc::Team& team) {
    const auto rows = static_cast<PetscInt>(starts.size() - 1);
    MISCA_PETSC(MatCreateMPIAIJWithArrays(team.comm(), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE,
                                          starts.data(), columns.data(), rates.data(), matrix));
    *this = RateRows();
  }
};

}  // namespace

RateMatrix::RateMatrix(const Problem& problem, const SetNumbering& sets, const Request& request,
                       const hpc::Team& team)
    : first_state_(team.part(sets.total()).begin) {
  const Graph& graph = problem.graph();
  const hpc::Range mine = team.part(sets.total());
  const std::vector<Vertex> start = occupied_vertices(request.initial, graph.size());
  RateRows on;
  RateRows off;
  std::vector<bool> blocked;
  states_.reserve(mine.size());
  std::uint64_t first = 0;  // Of the sets of this size.
  for (Vertex size = 0; size <= sets.largest_size(); first += sets.count(size++)) {
    const auto clamped = [&](std::uint64_t state) {
      return std::clamp(state, first, first + sets.count(size)) - first;
    };
    sets.walk(size, {clamped(mine.begin), clamped(mine.end)},
              [&](std::uint64_t number, auto members, auto parents) {
                blocked.assign(graph.size(), false);
                for (const Vertex v : members) {
                  for (const Vertex u : graph.neighbours(v)) blocked[u] = true;
                }
                Vertex conflicts = 0;
                for (Vertex i = size; i-- > 0;) {
                  const Vertex conflict = blocked[members[i]] ? 1 : 0;
                  const std::uint64_t parent = first - sets.count(size - 1) + parents[i];
                  on.add(parent, 1 - conflict);
                  off.add(parent, request.decay + conflict);
                  conflicts += conflict;
                }
                on.end_row();
                off.end_row();
                const auto free =
                    std::count(blocked.begin(), blocked.end(), false) - (size - conflicts);
                states_.push_back(
                    {number, free + conflicts + request.decay * size, problem.weight_of(members),
                     size, conflicts == 0, free + conflicts == 0,
                     std::equal(start.begin(), start.end(), members.begin(), members.end())});
                jump_rate_ = std::max(jump_rate_, states_.back().exit_rate);
              });
  }
  jump_rate_ = team.max(jump_rate_);
  on.move_into(turning_on_.out(), team);
  off.move_into(turning_off_.out(), team);
  MISCA_PETSC(MatCreateVecs(turning_on_, from_.out(), to_.out()));
}

void RateMatrix::jump(const double* from, double* to) const {
  MISCA_PETSC(VecPlaceArray(from_, from));
  MISCA_PETSC(VecPlaceArray(to_, to));
  MISCA_PETSC(MatMultTranspose(turning_off_, from_, to_));
  MISCA_PETSC(MatMultAdd(turning_on_, from_, to_, to_));
  MISCA_PETSC(VecResetArray(from_));
  MISCA_PETSC(VecResetArray(to_));
  for (std::size_t s = 0; s < states_.size(); ++s) {
    to[s] = (to[s] + (jump_rate_ - states_[s].exit_rate) * from[s]) / jump_rate_;
  }
}

}  // namespace misca::qca::relax
