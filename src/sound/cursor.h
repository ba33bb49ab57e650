#pragma once

#include <memory>
#include <vector>

#include "sound/playlist.h"

namespace earshot::sound {

/// Reads a playlist with its loop unrolled, as one voice hears it. A playlist is a source's sounds,
/// joined into one run of frames. A resampler looks both behind and ahead of the playback position,
/// so near a loop point it must see the frames that were really played before, and those that will
/// be played next.
struct Cursor {
  /// The passes of the loop that have been completed. The loop's beginning and length are copied
  /// here, because the playlist's loop points may have moved since.
  struct Laps {
    Frame begin = 0;
    Frame length = 0;
    Frame frames = 0;  ///< the total of all passes, which are read as lying just before `begin`
  };

  std::shared_ptr<const Playlist> playlist;
  bool looping = false;
  Laps laps{};

  /// If playback has `reached` a frame past the loop's end, records the completed passes and
  /// returns their total frames, which the caller subtracts from its position. Otherwise returns 0.
  Frame wrap(Frame reached) {
    const Frame begin = playlist->loop_begin();
    const Frame length = playlist->loop_length();
    if (!looping || length == 0 || reached < begin + length) return 0;
    const Frame passed = (reached - begin) / length * length;
    laps = {begin, length, passed + (begin == laps.begin ? laps.frames : 0)};
    return passed;
  }

  /// Whether nothing is left to play once playback has `reached` this frame.
  [[nodiscard]] bool is_used_up(Frame reached) const {
    return !(looping && playlist->loop_length() > 0) && reached >= playlist->end();
  }

  /// Like Playlist::view, but also null if unrolling the loop would change any of the frames.
  [[nodiscard]] Playlist::View view(int channel, Frame first, Frame count) const {
    if ((laps.frames != 0 && first < laps.begin) ||
        (looping && first + count > playlist->loop_end()))
      return {};
    return playlist->view(channel, first, count);
  }

  /// The frames [first, first + count). Points into the sound itself where possible, and otherwise
  /// copies them to `scratch`.
  const float* read(int channel, Frame first, Frame count, std::vector<float>& scratch) const {
    if (const float* in_place = view(channel, first, count).frames) return in_place;
    scratch.resize(std::max<Frame>(count, std::ssize(scratch)));
    copy(channel, first, count, scratch.data());
    return scratch.data();
  }

  /// Copies the frames [first, first + count) of the unrolled playlist.
  void copy(int channel, Frame first, Frame count, float* out) const;
};

}  // namespace earshot::sound
