#include "mixer/worker_pool.h"

#include <doctest/doctest.h>
#include <pthread.h>

#include <vector>

namespace earshot::test {
namespace {

/// While it lives, a new thread asks for a stack larger than the address space, and cannot start.
class NoMoreThreads {
 public:
  NoMoreThreads() {
    pthread_getattr_default_np(&usual_);
    pthread_attr_t huge;
    pthread_attr_init(&huge);
    pthread_attr_setstacksize(&huge, std::size_t{1} << 60);
    pthread_setattr_default_np(&huge);
    pthread_attr_destroy(&huge);
  }
  ~NoMoreThreads() {
    pthread_setattr_default_np(&usual_);
    pthread_attr_destroy(&usual_);
  }
  NoMoreThreads(const NoMoreThreads&) = delete;
  NoMoreThreads& operator=(const NoMoreThreads&) = delete;

 private:
  pthread_attr_t usual_;
};

TEST_CASE("every job runs once where the system refuses to start threads") {
  const NoMoreThreads limit;
  mixer::WorkerPool pool(4);
  std::vector<int> runs(8);
  for (int round = 1; round <= 2; ++round) {
    pool.run(8, [&](int job) { ++runs[job]; });
    CHECK(runs == std::vector<int>(8, round));
  }
}

}  // namespace
}  // namespace earshot::test
