#include "sweep/link.hpp"

#include <string_view>

#include "hpc/team.hpp"
#include "hpc/threads.hpp"

namespace misca::sweep {
namespace {

constexpr int to_dispatcher = 0;
constexpr int to_thread_zero = 1;

/// A piece of exactly this size means that another follows.
constexpr std::size_t full_piece = 1 << 30;

void send_bytes(std::string_view bytes, int rank, int tag, MPI_Comm comm) {
  for (bool more = true; more;) {
    const std::string_view piece = bytes.substr(0, full_piece);
    MPI_Send(piece.data(), static_cast<int>(piece.size()), MPI_CHAR, rank, tag, comm);
    bytes.remove_prefix(piece.size());
    more = piece.size() == full_piece;
  }
}

base::Bytes receive_bytes(int rank, int tag, MPI_Comm comm) {
  base::Bytes bytes;
  for (int count = full_piece; count == full_piece;) {
    MPI_Status status;
    MPI_Probe(rank, tag, comm, &status);
    MPI_Get_count(&status, MPI_CHAR, &count);
    bytes.resize(bytes.size() + count);
    MPI_Recv(bytes.data() + bytes.size() - count, count, MPI_CHAR, rank, tag, comm,
             MPI_STATUS_IGNORE);
  }
  return bytes;
}

/// Sleeps until a message waits, and returns its sender.
int await_message(int rank, int tag, MPI_Comm comm) {
  MPI_Status status;
  hpc::wait_until([&] {
    int waiting = 0;
    MPI_Iprobe(rank, tag, comm, &waiting, &status);
    return waiting != 0;
  });
  return status.MPI_SOURCE;
}

}  // namespace

Link::Link(Handler handler) : handler_(std::move(handler)) { MPI_Comm_dup(MPI_COMM_WORLD, &comm_); }

Link::~Link() { MPI_Comm_free(&comm_); }

base::Bytes Link::send(const Message& message) {
  if (handler_) return handler_(message);
  {
    const std::lock_guard lock(sending_);
    send_bytes(base::pack(message), 0, to_dispatcher, comm_);
  }
  const auto* request = std::get_if<RowRequest>(&message);
  return request != nullptr ? receive_bytes(0, to_thread_zero + request->thread, comm_)
                            : base::Bytes();
}

void Link::serve() {
  for (int present = hpc::Team(comm_).size() - 1; present > 0;) {
    const int rank = await_message(MPI_ANY_SOURCE, to_dispatcher, comm_);
    const auto message = base::unpack<Message>(receive_bytes(rank, to_dispatcher, comm_));
    const base::Bytes answer = handler_(message);
    if (const auto* request = std::get_if<RowRequest>(&message)) {
      send_bytes(answer, rank, to_thread_zero + request->thread, comm_);
    }
    if (std::holds_alternative<RankDone>(message)) --present;
  }
}

}  // namespace misca::sweep
