#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "containers/working_set.h"
#include "sound/samples.h"

namespace earshot::sound {

/// What a source plays: sounds of one sample rate and channel count, joined end to end, as in an
/// OpenAL buffer queue. Played sounds are retired from the front. Frames keep their numbers when
/// that happens, so a voice's position stays valid while a stream is refilled.
///
/// A copy is cheap, and one thread can read it while another appends to the original.
class Playlist {
 public:
  /// `samples` must not be empty, and must have the rate and channels of the earlier sounds.
  void append(std::shared_ptr<const Samples> samples);

  /// Replaces the frames from `first` on with `part`, which must have the playlist's channels.
  /// Existing copies of the playlist are not affected. It does nothing to a sound of unknown
  /// length.
  void overwrite(Frame first, const Samples& part);

  /// Moves `begin()` up to `frame`. Retired frames stay readable, because a resampler reads behind
  /// its position.
  void retire_until(Frame frame) { begin_ = frame; }

  /// Drops the references to the retired sounds that end at or before `frame`.
  void release_until(Frame frame);

  [[nodiscard]] Frame begin() const { return begin_; }
  [[nodiscard]] Frame end() const { return open_end_ != nullptr ? open_end_->frames() : end_; }
  /// For a sound whose length is not known yet, reads ahead so that `end()` is exact if the sound
  /// ends at or before `frame`.
  void look_past(Frame frame) const {
    if (open_end_ != nullptr) open_end_->look_past(frame);
  }
  /// Whether the playlist is one sound whose length was not known in advance.
  [[nodiscard]] bool is_open_ended() const { return open_end_ != nullptr; }
  [[nodiscard]] Frame length() const { return end_ - begin_; }
  [[nodiscard]] int rate() const { return rate_; }
  [[nodiscard]] const ChannelSet& channels() const { return channels_; }

  /// Sets loop points. Without them, a loop covers all the frames that are not retired.
  void set_loop(Frame begin, Frame end) { loop_ = {begin, end}; }
  [[nodiscard]] Frame loop_begin() const { return loop_ ? (*loop_)[0] : begin_; }
  [[nodiscard]] Frame loop_end() const { return loop_ ? (*loop_)[1] : end_; }
  [[nodiscard]] Frame loop_length() const { return loop_end() - loop_begin(); }

  /// Frames that can be read where they lie, without copying.
  struct View {
    const Samples* samples = nullptr;
    const float* frames = nullptr;  ///< points into `samples->planes`
  };

  /// The frames [first, first + count), or nulls unless all lie within one sound that is in memory.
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

  /// Adds what `view` reads of the playlist itself.
  void list_memory(WorkingSet& memory) const {
    memory.add(*this);
    memory.add(pieces_.data(), sizeof(Piece));
  }

 private:
  /// One sound, and the playlist's frames [begin, end) that it occupies.
  struct Piece {
    Frame begin;
    Frame end;
    const float* planes;  ///< null if the sound is not in memory
    std::shared_ptr<const Samples> samples;
  };

  [[nodiscard]] std::span<const Piece>::iterator first_ending_after(Frame frame) const;
  void move_to_own_storage();

  /// Shared between copies of the playlist. It is only appended to, and never beyond its capacity,
  /// so the pieces that another copy is reading never move.
  std::shared_ptr<std::vector<Piece>> storage_;
  std::span<const Piece> pieces_;  ///< the range of `storage_` that this copy uses
  Frame begin_ = 0;
  Frame end_ = 0;
  /// Set for a sound of unknown length, which is the only one and does not loop.
  const SampleStore* open_end_ = nullptr;
  int rate_ = 0;
  ChannelSet channels_;
  std::optional<std::array<Frame, 2>> loop_;
};

}  // namespace earshot::sound
