#pragma once

#include <mpi.h>

#include <functional>
#include <mutex>

#include "sweep/messages.hpp"

namespace misca::sweep {

/// Carries messages from any thread of any rank to a handler on the first rank.
class Link {
 public:
  using Handler = std::function<base::Bytes(const Message&)>;

  /// Collective over all ranks. Only the first gives a handler, which must be thread-safe.
  explicit Link(Handler handler);
  ~Link();
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;

  /// Returns the answer to a RowRequest, and otherwise nothing.
  base::Bytes send(const Message& message);

  /// On the first rank, in a thread that sleeps while the rank computes: hands the other ranks'
  /// messages to the handler until each has left.
  void serve();

 private:
  Handler handler_;
  MPI_Comm comm_ = MPI_COMM_NULL;
  std::mutex sending_;
};

}  // namespace misca::sweep
