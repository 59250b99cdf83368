#include "hpc/team.hpp"

#include <algorithm>
#include <exception>
#include <numeric>
#include <stdexcept>

#include "hpc/threads.hpp"
#include "misca/errors.hpp"

namespace misca::hpc {
namespace {

/// MPI counts in `int`, so longer arrays go piece by piece.
template <class T, class Send>
void in_pieces(std::span<T> values, const Send& send) {
  constexpr std::size_t piece = 1 << 27;
  for (std::size_t begin = 0; begin < values.size(); begin += piece) {
    send(values.data() + begin, static_cast<int>(std::min(piece, values.size() - begin)));
  }
}

template <class T>
void sum_over(MPI_Comm comm, std::span<T> values, MPI_Datatype type) {
  in_pieces(values, [&](T* data, int count) {
    MPI_Allreduce(MPI_IN_PLACE, data, count, type, MPI_SUM, comm);
  });
}

}  // namespace

Team::Team(MPI_Comm comm) : comm_(comm) {
  MPI_Comm_rank(comm, &rank_);
  MPI_Comm_size(comm, &size_);
}

Range Team::part(std::uint64_t count, int rank) const {
  const auto start = [&](std::uint64_t r) {
    return count / size_ * r + std::min(r, count % size_);
  };
  return {start(rank), start(rank + 1)};
}

double Team::max(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm_);
  return value;
}

double Team::sum(double value) const {
  sum(std::span(&value, 1));
  return value;
}

void Team::sum(std::span<double> values) const {
  if (size_ > 1) sum_over(comm_, values, MPI_DOUBLE);
}

void Team::sum(std::span<std::uint64_t> values) const {
  if (size_ > 1) sum_over(comm_, values, MPI_UINT64_T);
}

void Team::wait_for_all() const {
  if (size_ == 1) return;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm_, &request);
  wait_until([&] {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  });
}

void Team::broadcast(base::Bytes& bytes) const {
  if (size_ == 1) return;
  std::uint64_t length = bytes.size();
  MPI_Bcast(&length, 1, MPI_UINT64_T, 0, comm_);
  bytes.resize(length);
  in_pieces(std::span(bytes),
            [&](char* data, int count) { MPI_Bcast(data, count, MPI_BYTE, 0, comm_); });
}

std::vector<base::Bytes> Team::gather(const base::Bytes& bytes) const {
  if (size_ == 1) return {bytes};
  if (sum(static_cast<double>(bytes.size())) > 2e9) {
    throw std::length_error("more than 2 GB to gather from the ranks");
  }
  const int length = static_cast<int>(bytes.size());
  std::vector<int> lengths(size_);
  MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, comm_);
  std::vector<int> starts(size_ + 1);
  std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
  base::Bytes joined(starts.back(), '\0');
  MPI_Allgatherv(bytes.data(), length, MPI_BYTE, joined.data(), lengths.data(), starts.data(),
                 MPI_BYTE, comm_);
  std::vector<base::Bytes> parts(size_);
  for (int r = 0; r < size_; ++r) parts[r] = joined.substr(starts[r], lengths[r]);
  return parts;
}

void Team::together(const std::function<void()>& work) const {
  if (size_ == 1) return work();
  base::Bytes refusal;
  base::Bytes failure;
  try {
    work();
  } catch (const TooLarge& error) {
    refusal = error.what();
  } catch (const std::bad_alloc&) {
    failure = "out of memory";
  } catch (const std::exception& error) {
    failure = error.what();
  }
  if (!any(!failure.empty() || !refusal.empty())) return;
  for (const base::Bytes& message : gather(failure)) {
    if (!message.empty()) throw std::runtime_error(message);
  }
  for (const base::Bytes& message : gather(refusal)) {
    if (!message.empty()) throw TooLarge(message);
  }
}

}  // namespace misca::hpc
