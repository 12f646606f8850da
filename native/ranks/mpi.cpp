#include "ranks/mpi.h"

#include <list>
#include <map>
#include <mutex>

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace leapwave::ranks {
namespace {

using engine::Channel;
using engine::Message;
using Clock = std::chrono::steady_clock;

class Library {
 public:
  explicit Library([[maybe_unused]] const std::string& name) {
#ifdef _WIN32
    throw NoLibrary("ranks need Linux or macOS");
#else
    // MPI's own plug-ins look for its symbols. It is never unloaded.
    handle_ = dlopen(name.c_str(), RTLD_NOW | RTLD_GLOBAL);
    if (!handle_) throw NoLibrary(dlerror());
#endif
  }

  void* find([[maybe_unused]] const char* symbol) const {
#ifdef _WIN32
    return nullptr;
#else
    return dlsym(handle_, symbol);
#endif
  }

 private:
  void* handle_ = nullptr;
};

template <class... Arguments>
class Call {
 public:
  Call(const Library& library, const char* name)
      : name_(name), function_(reinterpret_cast<int (*)(Arguments...)>(library.find(name))) {
    if (!function_) throw NoLibrary(std::string("the library has no ") + name);
  }

  void operator()(Arguments... arguments) const {
    if (function_(arguments...) != 0) throw std::runtime_error(std::string(name_) + " failed");
  }

 private:
  const char* name_;
  int (*function_)(Arguments...);
};

// Larger than either interface's MPI_Status. Only MPI reads it.
struct Status {
  alignas(16) std::byte bytes[64];
};

constexpr int kThreadSerialized = 2;
constexpr int kAnyTag = -1;

constexpr std::chrono::milliseconds kSilenceBeforeClosing{50};
constexpr int kMostTests = 128;
constexpr int kBusyTest = 2;  // times the shortest
constexpr size_t kSpareBytes[]{32 << 10, 1 << 20};
constexpr size_t kMostSpares = 8;

// A handle is a pointer in Open MPI, and a number in MPICH.
template <class Handle>
struct Constants {
  Handle world, byte;
  int any_source;
};

template <class Handle>
class Mpi final : public World {
 public:
  Mpi(const Library& library, Constants<Handle> constants) : library_(library), mpi_(constants) {
    int provided = 0;
    init_thread_(nullptr, nullptr, kThreadSerialized, &provided);
    if (provided < kThreadSerialized) throw std::runtime_error("this MPI was built without support for threads");
    comm_rank_(mpi_.world, &rank_);
    comm_size_(mpi_.world, &size_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  // A send is complete only once it has been matched. So a sender knows its backlog, and closing leaves none behind.
  void send(int rank, Channel channel, Message message) override {
    const std::lock_guard lock(mutex_);
    Transfer& sent = sends_[channel].emplace_back(std::move(message));
    issend_(sent.message.data(), int(sent.message.size()), mpi_.byte, rank, int(channel), mpi_.world, &sent.request);
  }

  std::optional<Message> poll(int rank, Channel channel) override {
    const std::lock_guard lock(mutex_);
    return receive(rank, int(channel));
  }

  Message spare() override {
    const std::lock_guard lock(mutex_);
    return take_spare();
  }

  void recycle(Message message) override {
    const std::lock_guard lock(mutex_);
    keep_spare(message);
  }

  size_t unsent_bytes(Channel channel) override {
    const std::lock_guard lock(mutex_);
    return backlog(sends_[channel]);
  }

  // Once a rank's sends have all been matched it enters a barrier, and it goes on receiving until all ranks have.
  bool drain() override {
    const std::lock_guard lock(mutex_);
    receive(mpi_.any_source, kAnyTag);
    for (auto each = receives_.begin(); each != receives_.end();)
      each = is_complete(each->second.request) ? receives_.erase(each) : std::next(each);
    for (auto& [channel, sends] : sends_) {
      if (backlog(sends) > 0) return false;
    }
    if (!barrier_) ibarrier_(mpi_.world, &barrier_.emplace());
    return is_complete(*barrier_) && receives_.empty();
  }

  // Over UCX, MPICH 4.0 hangs if one rank answers another's farewell before it has sent its own. So all first fall
  // silent.
  void close() override {
    std::this_thread::sleep_for(kSilenceBeforeClosing);
    finalize_();
  }

  void abort(int code) override {
    const std::lock_guard lock(mutex_);
    abort_(mpi_.world, code);
  }

 private:
  struct Transfer {
    explicit Transfer(Message bytes) : message(std::move(bytes)) {}

    Message message;
    Handle request{};
  };

  // Some libraries move only a few kilobytes in each call, and none says so. A call that did takes longer than an idle
  // one.
  bool is_complete(Handle& request) {
    for (int calls = 0; calls < kMostTests; calls++) {
      int done = 0;
      Status status;
      const Clock::time_point start = Clock::now();
      test_(&request, &done, &status);
      if (done) return true;
      const Clock::duration taken = Clock::now() - start;
      shortest_test_ = std::min(shortest_test_, taken);
      if (calls > 0 && taken < kBusyTest * shortest_test_) break;
    }
    return false;
  }

  Message take_spare() {
    if (spares_.empty()) return {};
    Message message = std::move(spares_.back());
    spares_.pop_back();
    return message;
  }

  void keep_spare(Message& message) {
    const bool is_usual = message.capacity() >= kSpareBytes[0] && message.capacity() <= kSpareBytes[1];
    if (is_usual && spares_.size() < kMostSpares) spares_.push_back(std::move(message));
  }

  // An empty message counts too.
  size_t backlog(std::list<Transfer>& sends) {
    for (; !sends.empty() && is_complete(sends.front().request); sends.pop_front()) keep_spare(sends.front().message);
    size_t bytes = 0;
    for (const Transfer& sent : sends) bytes += std::max<size_t>(1, sent.message.size());
    return bytes;
  }

  std::optional<Message> receive(int source, int tag) {
    auto under_way = receives_.find({source, tag});
    if (under_way == receives_.end()) {
      int found = 0;
      int bytes = 0;
      Handle matched{};
      Status status;
      improbe_(source, tag, mpi_.world, &found, &matched, &status);
      if (!found) return {};
      get_count_(&status, mpi_.byte, &bytes);
      Message message = size_t(bytes) >= kSpareBytes[0] ? take_spare() : Message();
      message.resize(size_t(bytes));
      under_way = receives_.try_emplace({source, tag}, std::move(message)).first;
      imrecv_(under_way->second.message.data(), bytes, mpi_.byte, &matched, &under_way->second.request);
    }
    if (!is_complete(under_way->second.request)) return {};
    return std::move(receives_.extract(under_way).mapped().message);
  }

  const Library library_;
  const Constants<Handle> mpi_;
  const Call<int*, char***, int, int*> init_thread_{library_, "MPI_Init_thread"};
  const Call<Handle, int*> comm_rank_{library_, "MPI_Comm_rank"};
  const Call<Handle, int*> comm_size_{library_, "MPI_Comm_size"};
  const Call<const void*, int, Handle, int, int, Handle, Handle*> issend_{library_, "MPI_Issend"};
  const Call<int, int, Handle, int*, Handle*, Status*> improbe_{library_, "MPI_Improbe"};
  const Call<const Status*, Handle, int*> get_count_{library_, "MPI_Get_count"};
  const Call<void*, int, Handle, Handle*, Handle*> imrecv_{library_, "MPI_Imrecv"};
  const Call<Handle*, int*, Status*> test_{library_, "MPI_Test"};
  const Call<Handle, Handle*> ibarrier_{library_, "MPI_Ibarrier"};
  const Call<> finalize_{library_, "MPI_Finalize"};
  const Call<Handle, int> abort_{library_, "MPI_Abort"};

  std::mutex mutex_;
  int rank_ = 0;
  int size_ = 1;
  std::map<Channel, std::list<Transfer>> sends_;
  std::map<std::pair<int, int>, Transfer> receives_;  // by source and tag
  std::optional<Handle> barrier_;
  std::vector<Message> spares_;
  Clock::duration shortest_test_ = std::chrono::seconds(1);
};

bool is_of_mpich(const Library& library) {
  // MPICH's MPI_MAX_LIBRARY_VERSION_STRING is the longest.
  std::string version(8192, '\0');
  int length = 0;
  Call<char*, int*>(library, "MPI_Get_library_version")(version.data(), &length);
  const auto names = [&](const char* name) { return version.find(name) != std::string::npos; };
  return names("MPICH") || names("MVAPICH") || names("Intel");
}

}  // namespace

std::unique_ptr<World> join(const std::string& name) {
  const Library library(name);
  if (void* world = library.find("ompi_mpi_comm_world"))
    return std::make_unique<Mpi<void*>>(library, Constants<void*>{world, library.find("ompi_mpi_byte"), -1});
  if (!is_of_mpich(library)) throw NoLibrary(name + " is neither of Open MPI's kind nor of MPICH's");
  return std::make_unique<Mpi<int>>(library, Constants<int>{0x44000000, 0x4c00010d, -2});
}

}  // namespace leapwave::ranks
