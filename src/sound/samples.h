#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "math/frame.h"
#include "sound/channels.h"
#include "sound/oversampled.h"

namespace earshot::sound {

/// Supplies a sound that is too long to keep in memory, by fetching frames as they are played.
/// Implementations must be thread-safe.
class SampleStore {
 public:
  virtual ~SampleStore() = default;
  [[nodiscard]] virtual Frame frames() const = 0;
  virtual void copy(int channel, Frame first, Frame count, float* out) const = 0;

  /// True if the length is not known in advance. `frames()` is then only an upper bound, until
  /// `copy` or `look_past` reaches the end.
  [[nodiscard]] virtual bool is_open_ended() const { return false; }
  /// Reads ahead, so that `frames()` is exact if the sound ends at or before `frame`.
  virtual void look_past(Frame /*frame*/) const {}
};

/// A decoded sound, as floats with a full scale of 1.
struct Samples {
  int rate = 0;
  int channels = 1;
  std::vector<float> planes;                 ///< all of one channel, then all of the next
  std::uint32_t mask = 0;                    ///< what each channel is for; see ChannelSet
  std::shared_ptr<const SampleStore> store;  ///< if set, it supplies the frames instead of `planes`
  mutable Oversampled oversampled;  ///< the resampler's cache of `planes`, taken as one signal
  /// The loop's first frame, and the frame after its last; empty to loop the whole sound.
  std::optional<std::array<Frame, 2>> loop{};

  [[nodiscard]] ChannelSet channel_set() const { return {channels, mask}; }
  [[nodiscard]] Frame frames() const {
    return store ? store->frames() : std::ssize(planes) / channels;
  }

  /// Copies the frames [first, first + count), which must all exist.
  void copy(int channel, Frame first, Frame count, float* out) const {
    if (store) return store->copy(channel, first, count, out);
    std::copy_n(planes.begin() + channel * frames() + first, count, out);
  }

  /// A copy of this sound with `part` written over it from frame `first`, as far as the two
  /// overlap. `part` must have the same channels. `first` may be negative. The copy is in memory,
  /// and has no loop points.
  [[nodiscard]] std::shared_ptr<Samples> overwritten(Frame first, const Samples& part) const {
    const Frame length = frames();
    const Frame begin = std::clamp<Frame>(first, 0, length);
    const Frame end = std::clamp(first + part.frames(), begin, length);
    auto result = std::make_shared<Samples>(
        Samples{rate, channels, std::vector<float>(length * channels), mask});
    for (int channel = 0; channel < channels; ++channel) {
      float* plane = result->planes.data() + channel * length;
      copy(channel, 0, length, plane);
      if (begin < end) part.copy(channel, begin - first, end - begin, plane + begin);
    }
    return result;
  }
};

}  // namespace earshot::sound
