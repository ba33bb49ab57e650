#pragma once

#include "al/context.h"
#include "al/filter.h"
#include "sound/interpolation.h"

namespace earshot::al {

/// The state of one OpenAL device: its contexts, the buffers, filters and effects that they share,
/// and the log that carries their commands to a renderer. Nothing is shared between devices.
class Device {
 public:
  /// `resampler` is the default for new sources. `concurrent` says that the renderer runs on
  /// another thread than the program's calls.
  explicit Device(sound::Interpolation resampler, bool concurrent = false)
      : resampler_(resampler), outbox_(concurrent) {}
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  /// Changes the default for new sources.
  void set_resampler(sound::Interpolation resampler) { resampler_ = resampler; }

  Context& create_context();
  void destroy_context(const Context& context);

  /// Recreates every effect for a new output format. Call it after the renderer has taken that
  /// format.
  void set_output(const EffectFormat& format);

  /// Disconnects every source's sends with the index `first` or above.
  void drop_sends_from(int first);

  /// Brings every source up to what the renderer has played.
  void poll() {
    contexts_.for_each([](Context& context) { context.poll(); });
  }

  /// Call when the output device is lost; see Context::disconnect.
  void disconnect();

  /// Replaces a buffer's frames from `first` on by `part`, also for the sources that are playing
  /// the buffer. `part` must have the buffer's format, must not be empty, and must fit.
  void overwrite(Buffer& buffer, Frame first, const std::shared_ptr<const sound::Samples>& part);

  NameTable<BufferName, Buffer>& buffers() { return buffers_; }
  NameTable<FilterName, Filter>& filters() { return filters_; }
  NameTable<EffectName, effects::Parameters>& effects() { return effects_; }

  Outbox& outbox() { return outbox_; }
  [[nodiscard]] const Outbox& outbox() const { return outbox_; }

 private:
  friend class Context;

  sound::Interpolation resampler_;
  Outbox outbox_;
  EffectFormat effect_format_;
  NameTable<BufferName, Buffer> buffers_;
  NameTable<FilterName, Filter> filters_;
  NameTable<EffectName, effects::Parameters> effects_;
  NameTable<ContextName, Context> contexts_;  // last, as sources point into the other members
};

}  // namespace earshot::al
