#include "scene/sound_queue.h"

namespace earshot::scene {

void SoundQueue::append(SoundSpan span) {
  if (spans_.empty()) return spans_.push_back(span);
  SoundSpan& last = spans_.back();
  if (last.sound == kNoSound) last.sound = span.sound;
  if (span.sound != kNoSound && span.sound != last.sound) return spans_.push_back(span);
  last.frames += span.frames;
}

void SoundQueue::remove_front(Frame frames) {
  for (; !spans_.empty() && spans_.front().frames <= frames; spans_.pop_front())
    frames -= spans_.front().frames;
  if (!spans_.empty()) spans_.front().frames -= frames;
}

int SoundQueue::sound_at(Frame offset) const {
  for (const SoundSpan& span : spans_) {
    if ((offset -= span.frames) < 0) return span.sound;
  }
  return last_sound();
}

}  // namespace earshot::scene
