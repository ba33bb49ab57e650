#pragma once

#include <deque>

#include "al/commands.h"
#include "foreign/foreign_device.h"

namespace earshot::foreign {

/// The buffer queue of one source of another OpenAL library, while that library plays a take. A
/// take is a recording of an OpenAL program's calls. The library may be a little behind the take,
/// and OpenAL cannot unqueue a buffer that has not been played. So a buffer that the take unqueues
/// stays until the library has played it.
class ForeignQueue {
 public:
  /// Makes the change on the library's `source`. What cannot be done is noted in `al`.
  void change(ForeignDevice& al, ALuint source, const al::QueueChange& change);

  /// Unqueues the buffers that can go by now. Returns how many frames at the front of the library's
  /// queue the take has already unqueued.
  Frame catch_up(ForeignDevice& al, ALuint source);

  /// Stops the source, and deletes its buffers.
  void clear(ForeignDevice& al, ALuint source);

 private:
  struct Entry {
    ALuint buffer;
    Frame frames;
  };

  std::deque<Entry> entries_;
  Frame overdue_frames_ = 0;  ///< unqueued by the take, but still in the library's queue
};

}  // namespace earshot::foreign
