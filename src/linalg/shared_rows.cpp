#include "linalg/shared_rows.hpp"

#include <petscsf.h>

#include "hpc/memory.hpp"
#include "hpc/petsc.hpp"

namespace misca::linalg {

SharedRows::SharedRows(const hpc::Team& team, std::uint64_t rows, std::size_t width)
    : map_(team, rows),
      width_(width),
      values_(std::make_unique_for_overwrite<double[]>(map_.mine().size() * width)) {
  // Each value is written once, so faults on small pages would take as long as the arithmetic.
  hpc::prefer_huge_pages(values_.get(), map_.mine().size() * width * sizeof(double));
}

void SharedRows::fetch(std::span<std::uint64_t> numbers) {
  if (map_.team().size() == 1) return;
  std::vector<PetscSFNode> wanted;
  for (std::uint64_t& number : numbers) {
    if (map_.holds(number)) continue;
    const int owner = map_.owner(number);
    wanted.push_back({owner, static_cast<PetscInt>(number - map_.part(owner).begin)});
    number = map_.size() + wanted.size() - 1;
  }
  fetched_.resize(wanted.size() * width_);

  hpc::Owned<PetscSF, PetscSFDestroy> forest;
  MISCA_PETSC(PetscSFCreate(map_.team().comm(), forest.out()));
  MISCA_PETSC(PetscSFSetGraph(forest, map_.mine().size(), wanted.size(), nullptr, PETSC_COPY_VALUES,
                              wanted.data(), PETSC_COPY_VALUES));
  MISCA_PETSC(PetscSFSetFromOptions(forest));
  MPI_Datatype row_type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(static_cast<int>(width_), MPI_DOUBLE, &row_type);
  MPI_Type_commit(&row_type);
  MISCA_PETSC(PetscSFBcastBegin(forest, row_type, values_.get(), fetched_.data(), MPI_REPLACE));
  MISCA_PETSC(PetscSFBcastEnd(forest, row_type, values_.get(), fetched_.data(), MPI_REPLACE));
  MPI_Type_free(&row_type);
}

}  // namespace misca::linalg
