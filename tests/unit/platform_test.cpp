#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <mutex>
#include <string>
#include <thread>

#include "files/folders.h"
#include "platform/file.h"
#include "platform/fork.h"
#include "platform/fork_safe_mutex.h"

namespace earshot::platform {
namespace {

/// Whether `condition` is true in a forked child.
template <class Condition>
bool holds_in_child(const Condition& condition) {
  const pid_t child = fork();
  if (child == 0) _exit(condition() ? 0 : 1);
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0;
}

TEST_CASE("a positioned read or write leaves the file's own position alone") {
  std::error_code error;
  const File file = File::create_scratch(error);
  REQUIRE(!error);
  CHECK(!file.write("abcd"));
  CHECK(!file.write_at(1, "X"));
  CHECK(file.size(error) == 4);
  CHECK(!file.write("ef"));
  std::array<char, 8> bytes{};
  const std::size_t count = file.read_at(1, bytes, error);
  CHECK(std::string(bytes.data(), count) == "Xcdef");
  CHECK(!error);
}

TEST_CASE("a file's lock excludes a second handle until the first is closed") {
  const files::ScratchFolder folder;
  std::error_code error;
  File first = File::open(folder / "a", File::Mode::create_new, error);
  const File second = File::open(folder / "a", File::Mode::create_or_keep, error);
  CHECK(first.try_lock());
  CHECK(!second.try_lock());
  CHECK(!first.close());
  CHECK(second.try_lock());
}

TEST_CASE("a ForkDetector tells an inherited object from one of this process") {
  const ForkDetector made_here;
  CHECK(holds_in_child([&] { return made_here.is_inherited() && !ForkDetector().is_inherited(); }));
  CHECK(!made_here.is_inherited());
}

TEST_CASE("a forked child finds a ForkSafeMutex unlocked, and its data whole") {
  ForkSafeMutex mutex;
  bool is_half_done = false;
  std::atomic<bool> stop = false;
  std::thread worker([&] {
    for (; !stop; std::this_thread::yield()) {
      const std::lock_guard lock(mutex);
      is_half_done = true;
      std::this_thread::yield();
      is_half_done = false;
    }
  });
  for (int round = 0; round < 10; ++round) {
    CHECK(holds_in_child([&] {
      if (is_half_done) return false;
      const std::lock_guard lock(mutex);
      return true;
    }));
  }
  stop = true;
  worker.join();
}

}  // namespace
}  // namespace earshot::platform
