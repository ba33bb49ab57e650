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

/// A sound too long to hold, which is fetched as it is played. Thread-safe.
class SampleStore {
 public:
  virtual ~SampleStore() = default;
  [[nodiscard]] virtual Frame frames() const = 0;
  virtual void copy(int channel, Frame first, Frame count, float* out) const = 0;

  /// Whether `frames` is only a bound, until `copy` or `look_past` has met the end.
  [[nodiscard]] virtual bool is_open_ended() const { return false; }
  virtual void look_past(Frame /*frame*/) const {}
};

/// Decoded sound, with a full scale of 1.
struct Samples {
  int rate = 0;
  int channels = 1;
  std::vector<float> planes;                   ///< one channel after the other
  std::uint32_t mask = 0;                      ///< see ChannelSet
  std::shared_ptr<const SampleStore> store;    ///< in place of `planes`
  mutable Oversampled oversampled;             ///< of `planes`, as one signal
  std::optional<std::array<Frame, 2>> loop{};  ///< where it begins and ends, if it is not the whole

  [[nodiscard]] ChannelSet channel_set() const { return {channels, mask}; }
  [[nodiscard]] Frame frames() const {
    return store ? store->frames() : std::ssize(planes) / channels;
  }

  /// The frames [first, first + count), which all exist.
  void copy(int channel, Frame first, Frame count, float* out) const {
    if (store) return store->copy(channel, first, count, out);
    std::copy_n(planes.begin() + channel * frames() + first, count, out);
  }

  /// A copy that has the frames of `part` from `first` on, as far as the two overlap. `part` has
  /// the same channels, and `first` may be negative.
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
