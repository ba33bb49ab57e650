#include "sound/cursor.h"

#include <algorithm>

namespace earshot::sound {

void Cursor::copy(int channel, Frame first, Frame count, float* out) const {
  for (Frame done = 0; done < count;) {
    const Frame frame = first + done;
    // The unrolled `frame` is the playlist's frame `from`, and the two run side by side up to the
    // playlist's frame `end`.
    Frame from = frame;
    Frame end = frame + count - done;
    const auto fold_into = [&](Frame begin, Frame length) {
      from = begin + ((frame - begin) % length + length) % length;
      end = begin + length;
    };
    // The cases, in order of time: before the completed passes, within them, before the loop, and
    // within the passes to come.
    if (laps.frames != 0 && frame < laps.begin - laps.frames) {
      from = frame + laps.frames;
      end = laps.begin;
    } else if (laps.frames != 0 && frame < laps.begin) {
      fold_into(laps.begin, laps.length);
    } else if (frame < playlist->loop_begin()) {
      end = playlist->loop_begin();
    } else if (looping && playlist->loop_length() > 0) {
      fold_into(playlist->loop_begin(), playlist->loop_length());
    }
    const Frame run = std::min(count - done, end - from);
    playlist->copy(channel, from, run, out + done);
    done += run;
  }
}

}  // namespace earshot::sound
