// The system's MPI, loaded when it is asked for. So building and installing need none.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "engine/link.h"

namespace leapwave::ranks {

// The library did not load, or is of no kind that we know. Another may yet be tried.
struct NoLibrary : std::runtime_error {
  using runtime_error::runtime_error;
};

// All the ranks that a launcher started. An error inside MPI ends them, as MPI does by default.
class World : public engine::Link {
 public:
  virtual int rank() const = 0;
  virtual int size() const = 0;

  // Every rank calls this until it returns true, and then only close(). Messages that are still under way are dropped.
  virtual bool drain() = 0;
  virtual void close() = 0;

  // Asks the launcher to end every rank, this one too.
  virtual void abort(int code) = 0;
};

// Starts MPI, which a process can do once. The library has the interface of Open MPI, or that which MPICH shares with
// Intel's and Cray's MPI and with MVAPICH.
std::unique_ptr<World> join(const std::string& library);

}  // namespace leapwave::ranks
