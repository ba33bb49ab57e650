#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "mixer/samples.h"

namespace earshot::mixer {

/// Sounds of one rate and channel count, joined end to end. Frames keep their numbers when earlier
/// ones are retired, so a voice's position stays valid while a stream is refilled.
class Playlist {
 public:
  /// `samples` is not empty, and matches the sounds that are here.
  void append(std::shared_ptr<const Samples> samples);

  /// Moves `begin()` up to `frame`. Retired frames stay readable, as a resampler looks behind.
  void retire_until(Frame frame) { begin_ = frame; }

  /// Lets go of the retired sounds that end at or before `frame`.
  void release_until(Frame frame);

  [[nodiscard]] Frame begin() const { return begin_; }
  [[nodiscard]] Frame end() const { return end_; }
  [[nodiscard]] Frame length() const { return end_ - begin_; }
  [[nodiscard]] int rate() const { return rate_; }
  [[nodiscard]] const ChannelSet& channels() const { return channels_; }

  /// A loop takes in all that is not retired, unless it is given frames of its own.
  void set_loop(Frame begin, Frame end) { loop_ = {begin, end}; }
  [[nodiscard]] Frame loop_begin() const { return loop_ ? (*loop_)[0] : begin_; }
  [[nodiscard]] Frame loop_end() const { return loop_ ? (*loop_)[1] : end_; }
  [[nodiscard]] Frame loop_length() const { return loop_end() - loop_begin(); }

  /// Frames in place.
  struct View {
    const Samples* samples = nullptr;
    const float* frames = nullptr;  ///< in their `planes`
  };

  /// The frames [first, first + count), or nulls if they are not all in one sound in memory.
  [[nodiscard]] View view(int channel, Frame first, Frame count) const {
    const auto piece = pieces_.size() == 1 ? pieces_.begin() : first_ending_after(first);
    if (piece == pieces_.end() || first < piece->begin || first + count > piece->end ||
        piece->planes == nullptr)
      return {};
    return {piece->samples.get(),
            piece->planes + channel * (piece->end - piece->begin) + (first - piece->begin)};
  }

  /// Copies the frames [first, first + count), with silence where there is no sound.
  void copy(int channel, Frame first, Frame count, float* out) const;

 private:
  struct Piece {
    Frame begin;
    Frame end;
    const float* planes;  ///< null if the sound is not in memory
    std::shared_ptr<const Samples> samples;
  };

  [[nodiscard]] std::vector<Piece>::const_iterator first_ending_after(Frame frame) const;

  std::vector<Piece> pieces_;
  Frame begin_ = 0;
  Frame end_ = 0;
  int rate_ = 0;
  ChannelSet channels_;
  std::optional<std::array<Frame, 2>> loop_;
};

/// A playlist as one voice reads it: with what lies before its beginning and after its end.
struct Tape {
  std::shared_ptr<const Playlist> playlist;
  bool looping = false;
  Frame looped = 0;  ///< frames of earlier passes, which lie before the loop's beginning

  /// As Playlist::view, for frames that the loop does not change.
  [[nodiscard]] Playlist::View view(int channel, Frame first, Frame count) const {
    if ((looped != 0 && first < playlist->loop_begin()) ||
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

}  // namespace earshot::mixer
