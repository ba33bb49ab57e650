#include "foreign/foreign_queue.h"

namespace earshot::foreign {

void ForeignQueue::change(ForeignDevice& al, ALuint source, const al::QueueChange& change) {
  if (change.kind == al::QueueChange::Kind::overwrite)
    return al.note_missing(
        "is not asked to overwrite a queued buffer, so it plays the earlier samples");
  const bool replaces = change.kind == al::QueueChange::Kind::replace;
  if (replaces) clear(al, source);
  if (change.kind == al::QueueChange::Kind::remove) overdue_frames_ += change.frames;
  catch_up(al, source);
  for (const auto& sound : change.sounds) {
    const ALuint buffer = entries_.emplace_back(Entry{al.upload(*sound), sound->frames()}).buffer;
    // One sound that replaces the queue is attached as a static buffer. All others are queued.
    if (!replaces || change.sounds.size() > 1) {
      al.alSourceQueueBuffers(source, 1, &buffer);
      continue;
    }
    al.set_loop(buffer, change.loop, sound->frames());
    al.alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
  }
  al.check("a change of a queue");
}

Frame ForeignQueue::catch_up(ForeignDevice& al, ALuint source) {
  ALint processed = 0;
  if (overdue_frames_ > 0) al.alGetSourcei(source, AL_BUFFERS_PROCESSED, &processed);
  for (; processed > 0 && !entries_.empty() && entries_.front().frames <= overdue_frames_;
       --processed, entries_.pop_front()) {
    ALuint buffer = 0;
    al.alSourceUnqueueBuffers(source, 1, &buffer);
    al.alDeleteBuffers(1, &buffer);
    overdue_frames_ -= entries_.front().frames;
  }
  return overdue_frames_;
}

void ForeignQueue::clear(ForeignDevice& al, ALuint source) {
  if (entries_.empty()) return;
  al.alSourceStop(source);
  al.alSourcei(source, AL_BUFFER, 0);
  for (const Entry& entry : entries_) al.alDeleteBuffers(1, &entry.buffer);
  *this = {};
}

}  // namespace earshot::foreign
