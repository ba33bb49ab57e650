#pragma once

#include <memory>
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
  [[nodiscard]] int channels() const { return channels_; }

  /// The frames [first, first + count) in place, or null if they are not all in one sound.
  [[nodiscard]] const float* view(int channel, Frame first, Frame count) const;

  /// Copies the frames [first, first + count), with silence where there is no sound.
  void copy(int channel, Frame first, Frame count, float* out) const;

 private:
  struct Piece {
    Frame begin;
    Frame end;
    std::shared_ptr<const Samples> samples;

    [[nodiscard]] const float* at(int channel, Frame frame) const {
      return samples->planes.data() + channel * (end - begin) + (frame - begin);
    }
  };

  [[nodiscard]] std::vector<Piece>::const_iterator first_ending_after(Frame frame) const;

  std::vector<Piece> pieces_;
  Frame begin_ = 0;
  Frame end_ = 0;
  int rate_ = 0;
  int channels_ = 1;
};

/// A playlist as one voice reads it: with what lies before its beginning and after its end.
struct Tape {
  std::shared_ptr<const Playlist> playlist;
  bool looping = false;
  Frame looped = 0;  ///< frames of earlier passes, which lie before the beginning

  /// The frames [first, first + count): in place where possible, otherwise in `scratch`.
  const float* read(int channel, Frame first, Frame count, float* scratch) const;
};

}  // namespace earshot::mixer
