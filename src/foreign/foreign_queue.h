#pragma once

#include <deque>

#include "al/commands.h"
#include "foreign/foreign_device.h"

namespace earshot::foreign {

/// The buffers that a take has given one source of another library. That may be a little behind the
/// saved program, so what is unqueued leaves once the library has played it.
class ForeignQueue {
 public:
  void change(ForeignDevice& al, ALuint source, const al::QueueChange& change);

  /// The frames at the front of the library's queue that have left the take's.
  [[nodiscard]] Frame leaving(ForeignDevice& al, ALuint source);

  /// Stops the source, and deletes its buffers.
  void clear(ForeignDevice& al, ALuint source);

 private:
  struct Entry {
    ALuint buffer;
    Frame frames;
  };

  std::deque<Entry> entries_;
  Frame leaving_ = 0;
};

}  // namespace earshot::foreign
