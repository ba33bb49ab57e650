#pragma once

#include <memory>
#include <vector>

#include "sound/playlist.h"

namespace earshot::sound {

/// A playlist as one voice reads it: with the passes of a loop that lie behind it and ahead of it.
struct Cursor {
  /// The passes that have been played. The playlist's loop may have moved since.
  struct Laps {
    Frame begin = 0;
    Frame length = 0;
    Frame frames = 0;  ///< of them all; they lie before `begin`
  };

  std::shared_ptr<const Playlist> playlist;
  bool looping = false;
  Laps laps{};

  /// Takes whole passes off a position that has `reached` a frame, and returns their frames.
  Frame wrap(Frame reached) {
    const Frame begin = playlist->loop_begin();
    const Frame length = playlist->loop_length();
    if (!looping || length == 0 || reached < begin + length) return 0;
    const Frame passed = (reached - begin) / length * length;
    laps = {begin, length, passed + (begin == laps.begin ? laps.frames : 0)};
    return passed;
  }

  /// Whether nothing is left to play from a frame on.
  [[nodiscard]] bool is_used_up(Frame reached) const {
    return !(looping && playlist->loop_length() > 0) && reached >= playlist->end();
  }

  /// As Playlist::view, for frames that the loop does not change.
  [[nodiscard]] Playlist::View view(int channel, Frame first, Frame count) const {
    if ((laps.frames != 0 && first < laps.begin) ||
        (looping && first + count > playlist->loop_end()))
      return {};
    return playlist->view(channel, first, count);
  }

  /// The frames [first, first + count): in place where possible, otherwise in `scratch`.
  const float* read(int channel, Frame first, Frame count, std::vector<float>& scratch) const {
    if (const float* in_place = view(channel, first, count).frames) return in_place;
    scratch.resize(std::max<Frame>(count, std::ssize(scratch)));
    copy(channel, first, count, scratch.data());
    return scratch.data();
  }

  void copy(int channel, Frame first, Frame count, float* out) const;
};

}  // namespace earshot::sound
