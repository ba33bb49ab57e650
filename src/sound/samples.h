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
};

}  // namespace earshot::sound
