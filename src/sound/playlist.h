#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sound/samples.h"

namespace earshot::sound {

/// Sounds of one rate and channel count, joined end to end. Frames keep their numbers when earlier
/// ones are retired, so a voice's position stays valid while a stream is refilled.
///
/// A copy is cheap, and one thread can read it while another adds to the original.
class Playlist {
 public:
  /// `samples` is not empty, and matches the sounds that are here.
  void append(std::shared_ptr<const Samples> samples);

  /// Puts `part` in place of the frames from `first` on. It has the channels of the sounds that are
  /// here. Copies of the playlist keep what they had.
  void overwrite(Frame first, const Samples& part);

  /// Moves `begin()` up to `frame`. Retired frames stay readable, as a resampler looks behind.
  void retire_until(Frame frame) { begin_ = frame; }

  /// Lets go of the retired sounds that end at or before `frame`.
  void release_until(Frame frame);

  [[nodiscard]] Frame begin() const { return begin_; }
  [[nodiscard]] Frame end() const { return open_end_ != nullptr ? open_end_->frames() : end_; }
  /// Makes `end` exact, if it is at or before `frame`.
  void look_past(Frame frame) const {
    if (open_end_ != nullptr) open_end_->look_past(frame);
  }
  [[nodiscard]] bool is_open_ended() const { return open_end_ != nullptr; }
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

  [[nodiscard]] std::span<const Piece>::iterator first_ending_after(Frame frame) const;
  void move_to_own_storage();

  /// Copies share this. It only grows, and within its capacity, so their pieces stay in place.
  std::shared_ptr<std::vector<Piece>> storage_;
  std::span<const Piece> pieces_;
  Frame begin_ = 0;
  Frame end_ = 0;
  const SampleStore* open_end_ = nullptr;  ///< such a sound is alone, and has no loop
  int rate_ = 0;
  ChannelSet channels_;
  std::optional<std::array<Frame, 2>> loop_;
};

}  // namespace earshot::sound
