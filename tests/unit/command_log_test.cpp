#include "al/command_log.h"

#include <thread>

#include "support/audio.h"

namespace earshot::test {
namespace {

TEST_CASE(
    "a reader on another thread gets each command once, in order, and whole calls at a time") {
  constexpr Frame kCommands = 90000;
  constexpr Frame kInACall = 3;
  al::CommandLog log;
  std::thread writer([&log] {
    for (Frame frame = 0; frame < kCommands; ++frame) {
      log.append() = {.frame = frame};
      if ((frame + 1) % kInACall == 0) log.commit();
    }
  });
  Frame read = 0;
  int faults = 0;
  while (read < kCommands) {
    log.refresh();
    for (; log.front() != nullptr; log.pop()) faults += log.front()->frame == read++ ? 0 : 1;
    faults += read % kInACall == 0 ? 0 : 1;
    log.release();
    std::this_thread::yield();
  }
  writer.join();
  CHECK(faults == 0);
  CHECK(log.backlog() == 0);
}

TEST_CASE("a command is destroyed by the writer, once the reader has released it") {
  al::CommandLog log;
  const auto progress = std::make_shared<al::Progress>();
  log.append() = {.action = al::ContextAction{al::CreateSource{progress}}};
  log.commit();
  log.refresh();
  log.pop();
  log.commit();
  log.release();
  CHECK(progress.use_count() == 2);
  log.commit();
  CHECK(progress.use_count() == 1);
}

}  // namespace
}  // namespace earshot::test
