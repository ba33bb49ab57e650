#pragma once

#include <memory>
#include <optional>
#include <span>

#include "dsp/kernels.h"
#include "dsp/planes.h"
#include "effects/parameters.h"

namespace earshot::effects {

/// An audio effect, such as a reverb or an echo. Its input is the mono sum of what sources send to
/// it. Its output is one or more channels, each heard from a direction around the listener.
///
/// Construction allocates all the memory that any parameters can need. Nothing allocates after
/// that, so a real-time thread may call every method. The output depends only on the input and on
/// the frames at which parameters were set, never on how the frames are divided between calls.
class Effect {
 public:
  static constexpr int kMostChannels = 16;

  virtual ~Effect() = default;

  /// Changes the parameters from the next frame on. They must be valid, and of this effect's type.
  /// The change is smoothed to avoid a click, unless no frame has been processed yet.
  virtual void set(const Parameters& parameters) = 0;

  /// Writes the next `count` <= dsp::kMaxRun frames of each channel. `in` must be finite.
  virtual void process(const float* in, int count, dsp::Planes out) = 0;

  /// The direction of each output channel, as spatial::Panner::place takes it; a zero vector means
  /// no direction. The number of channels never changes. Each channel is panned like a source of
  /// gain 1, so a mono output has their sum.
  [[nodiscard]] virtual std::span<const Vec3> directions() const = 0;

  /// If set, `directions` is ignored, and the channels are routed as those of a multichannel sound
  /// are: to their speakers, or as an AmbiX sound field that turns with the listener's head.
  [[nodiscard]] virtual std::optional<sound::ChannelSet> channel_set() const { return {}; }

  [[nodiscard]] bool is_sound_field() const {
    return channel_set().value_or(sound::ChannelSet{}).mask == sound::kMaskField;
  }

  /// The ring-out: seconds from the end of the input until the output has fallen by 90 dB. Infinite
  /// if it never does.
  [[nodiscard]] virtual double ring_out_seconds() const = 0;
};

/// Makes the effect of `parameters.type` for an output at `rate` Hz. Null for Type::none.
std::unique_ptr<Effect> make_effect(const Parameters& parameters, int rate,
                                    const dsp::Kernels& kernels);

}  // namespace earshot::effects
