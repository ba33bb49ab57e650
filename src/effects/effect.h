#pragma once

#include <memory>
#include <optional>
#include <span>

#include "dsp/kernels.h"
#include "dsp/planes.h"
#include "effects/parameters.h"

namespace earshot::effects {

/// Turns the one channel that sources send it into channels that come from around the listener.
///
/// Making one takes all the memory and designs all that any of its parameters can need. Nothing
/// after that allocates, so a mixing thread may call it. Its output depends only on its input and
/// on the frames at which parameters were set, never on how `process` is split.
class Effect {
 public:
  static constexpr int kMostChannels = 16;

  virtual ~Effect() = default;

  /// Takes checked parameters of its own type from the next frame on. They are reached without a
  /// click, but at once if no frame has been processed.
  virtual void set(const Parameters& parameters) = 0;

  /// Writes the next `count` <= dsp::kMaxRun frames of each channel. `in` is finite.
  virtual void process(const float* in, int count, dsp::Planes out) = 0;

  /// Where each channel is heard from, as spatial::Panner::place takes it: zero is no direction.
  /// Their number never changes. Each is played as a source at gain 1 is, so `mono` has their sum.
  [[nodiscard]] virtual std::span<const Vec3> directions() const = 0;

  /// If set, the channels have no directions, and play as those of a sound do: on their speakers,
  /// or as an AmbiX sound field, which stays with the listener's head.
  [[nodiscard]] virtual std::optional<sound::ChannelSet> channel_set() const { return {}; }

  [[nodiscard]] bool is_sound_field() const {
    return channel_set().value_or(sound::ChannelSet{}).mask == sound::kMaskField;
  }

  /// Seconds from the end of the input until the output has fallen by 90 dB; infinite if never.
  [[nodiscard]] virtual double tail_seconds() const = 0;
};

/// Null for Type::none.
std::unique_ptr<Effect> make_effect(const Parameters& parameters, int rate,
                                    const dsp::Kernels& kernels);

}  // namespace earshot::effects
