#include "qca/relax/shared_rows.hpp"

#include <petscsf.h>

#include <algorithm>

#include "hpc/memory.hpp"
#include "hpc/petsc.hpp"

namespace misca::qca::relax {

SharedRows::SharedRows(const hpc::Team& team, std::uint64_t rows, std::size_t width)
    : team_(team),
      rows_(rows),
      width_(width),
      mine_(team.part(rows)),
      values_(std::make_unique_for_overwrite<double[]>(mine_.size() * width)) {
  // Each value is written once, so faults on small pages would take as long as the arithmetic.
  hpc::prefer_huge_pages(values_.get(), mine_.size() * width * sizeof(double));
}

void SharedRows::fetch(std::span<std::uint64_t> numbers) {
  if (team_.size() == 1) return;
  std::vector<std::uint64_t> starts(team_.size());
  for (int rank = 0; rank < team_.size(); ++rank) starts[rank] = team_.part(rows_, rank).begin;
  std::vector<PetscSFNode> wanted;
  for (std::uint64_t& number : numbers) {
    if (number >= mine_.begin && number < mine_.end) continue;
    const auto start = std::upper_bound(starts.begin(), starts.end(), number) - 1;
    wanted.push_back(
        {static_cast<PetscInt>(start - starts.begin()), static_cast<PetscInt>(number - *start)});
    number = rows_ + wanted.size() - 1;
  }
  fetched_.resize(wanted.size() * width_);

  hpc::Owned<PetscSF, PetscSFDestroy> forest;
  MISCA_PETSC(PetscSFCreate(team_.comm(), forest.out()));
  MISCA_PETSC(PetscSFSetGraph(forest, mine_.size(), wanted.size(), nullptr, PETSC_COPY_VALUES,
                              wanted.data(), PETSC_COPY_VALUES));
  MISCA_PETSC(PetscSFSetFromOptions(forest));
  MPI_Datatype row_type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(static_cast<int>(width_), MPI_DOUBLE, &row_type);
  MPI_Type_commit(&row_type);
  MISCA_PETSC(PetscSFBcastBegin(forest, row_type, values_.get(), fetched_.data(), MPI_REPLACE));
  MISCA_PETSC(PetscSFBcastEnd(forest, row_type, values_.get(), fetched_.data(), MPI_REPLACE));
  MPI_Type_free(&row_type);
}

}  // namespace misca::qca::relax
