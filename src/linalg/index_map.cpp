#include "linalg/index_map.hpp"

#include <algorithm>

namespace misca::linalg {

// The first size mod ranks parts are one row longer than the rest.
int IndexMap::owner(std::uint64_t row) const {
  const std::uint64_t shorter = size_ / team_.size();
  const std::uint64_t long_parts = size_ % team_.size();
  return static_cast<int>(row < long_parts * (shorter + 1) ? row / (shorter + 1)
                                                           : (row - long_parts) / shorter);
}

std::vector<double> IndexMap::gather(std::span<const double> rows, std::size_t width) const {
  std::vector<double> whole(size_ * width);
  std::ranges::copy(rows, whole.data() + mine_.begin * width);
  team_.sum(whole);
  return whole;
}

std::vector<double> redistribute(const hpc::Team& team, std::span<const double> values,
                                 hpc::Range held, hpc::Range wanted) {
  std::vector<double> result(wanted.size());
  const auto overlap = [](hpc::Range a, hpc::Range b) {
    const std::uint64_t begin = std::max(a.begin, b.begin);
    return hpc::Range{begin, std::max(begin, std::min(a.end, b.end))};
  };
  const std::vector<base::Bytes> divisions = team.gather(base::pack(std::pair(held, wanted)));
  std::vector<MPI_Request> requests;
  for (int rank = 0; rank < team.size(); ++rank) {
    const auto [has, wants] = base::unpack<std::pair<hpc::Range, hpc::Range>>(divisions[rank]);
    const hpc::Range given = overlap(held, wants);
    const hpc::Range taken = overlap(has, wanted);
    if (given.size() > 0 && rank == team.rank()) {
      std::copy_n(&values[given.begin - held.begin], given.size(),
                  &result[given.begin - wanted.begin]);
      continue;
    }
    if (given.size() > 0) {
      MPI_Isend(&values[given.begin - held.begin], static_cast<int>(given.size()), MPI_DOUBLE, rank,
                0, team.comm(), &requests.emplace_back());
    }
    if (taken.size() > 0) {
      MPI_Irecv(&result[taken.begin - wanted.begin], static_cast<int>(taken.size()), MPI_DOUBLE,
                rank, 0, team.comm(), &requests.emplace_back());
    }
  }
  if (!requests.empty())
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return result;
}

}  // namespace misca::linalg
