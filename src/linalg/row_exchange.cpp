#include "linalg/row_exchange.hpp"

#include <algorithm>

namespace misca::linalg {
namespace {

constexpr std::size_t most_rounds = 64;
constexpr std::size_t least_elements_in_round = 1 << 17;
constexpr int parcel_tag = 1;

}  // namespace

RowExchange::RowExchange(const Layout& layout,
                         const std::vector<std::vector<std::uint32_t>>& sources)
    : layout_(layout), rows_(layout.dimension()) {
  const hpc::Team& team = layout.team();
  const std::size_t dimension = layout.dimension();
  const std::size_t height = team.size() == 1 ? dimension
                                              : 1 + std::max(dimension / team.size() / most_rounds,
                                                             least_elements_in_round / dimension);
  std::size_t most_rows = 0;
  for (int rank = 0; rank < team.size(); ++rank) {
    const hpc::Range part = layout.map().part(rank);
    for (std::size_t first = part.begin; first < part.end; first += height) {
      const hpc::Range rows{first, std::min(part.end, first + height)};
      const std::vector<Parcel> parcels = parcels_for(rows, rank, sources);
      std::size_t count = 0;
      for (const Parcel& parcel : parcels) {
        if (parcel.rank == team.rank()) outgoing_.push_back({rank, parcel.rows});
        count += parcel.rows.size();
      }
      if (rank != team.rank()) continue;
      rounds_.push_back({rows, parcels});
      most_rows = std::max(most_rows, count);
    }
  }
  buffer_.resize(most_rows * dimension);
}

std::vector<RowExchange::Parcel> RowExchange::parcels_for(
    hpc::Range rows, int rank, const std::vector<std::vector<std::uint32_t>>& sources) const {
  std::vector<std::uint32_t> needed;
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    needed.insert(needed.end(), sources[row].begin(), sources[row].end());
  }
  std::ranges::sort(needed);
  std::vector<Parcel> parcels;

  for (const std::uint32_t row : needed) {
    const int owner = layout_.map().owner(row);
    if (owner == rank) continue;
    if (parcels.empty() || parcels.back().rank != owner || parcels.back().rows.end < row) {
      parcels.push_back({owner, {row, row}});
    }
    parcels.back().rows.end = row + 1;
  }
  return parcels;
}

void RowExchange::for_each_round(
    std::span<const double> x,
    const std::function<void(hpc::Range, std::span<const double* const>)>& work) {
  const MPI_Comm comm = layout_.team().comm();
  const auto length = [&](const Parcel& parcel) {
    return static_cast<int>(parcel.rows.size() * layout_.dimension());
  };
  const auto locate = [&](hpc::Range rows, const double* data) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      rows_[rows.begin + k] = data + k * layout_.dimension();
    }
  };
  const auto finish = [](std::vector<MPI_Request>& requests) {
    if (requests.empty()) return;
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    requests.clear();
  };

  // All is on offer from the start, straight out of x, so ranks need not keep in step.
  std::vector<MPI_Request> sends;
  for (const Parcel& parcel : outgoing_) {
    MPI_Isend(&x[layout_.index(parcel.rows.begin, 0)], length(parcel), MPI_DOUBLE, parcel.rank,
              parcel_tag, comm, &sends.emplace_back());
  }
  locate(layout_.rows(), x.data());
  std::vector<MPI_Request> receipts;
  for (const Round& round : rounds_) {
    double* place = buffer_.data();
    for (const Parcel& parcel : round.incoming) {
      MPI_Irecv(place, length(parcel), MPI_DOUBLE, parcel.rank, parcel_tag, comm,
                &receipts.emplace_back());
      locate(parcel.rows, place);
      place += length(parcel);
    }
    finish(receipts);
    work(round.rows, rows_);
  }
  finish(sends);
}

}  // namespace misca::linalg
