#pragma once

#include "al/context.h"
#include "al/filter.h"
#include "sound/interpolation.h"

namespace earshot::al {

/// Contexts, the objects that they share, and the log that takes their commands to a renderer.
/// Nothing is shared between devices.
class Device {
 public:
  /// New sources have `resampler`. `concurrent` tells that another thread renders.
  explicit Device(sound::Interpolation resampler, bool concurrent = false)
      : resampler_(resampler), outbox_(concurrent) {}
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  Context& create_context();
  void destroy_context(const Context& context);

  /// Makes every effect anew for an output, after the renderer has been given it.
  void set_output(const EffectFormat& format);

  /// Takes the slots from every source's sends of that index and above.
  void drop_sends_from(int first);

  /// Brings every source up to what has been played.
  void poll() {
    contexts_.for_each([](Context& context) { context.poll(); });
  }

  /// The output has gone.
  void disconnect();

  /// Puts `part` in place of a buffer's frames from `first` on, also for the sources that play it.
  /// It has the buffer's format, is not empty, and fits.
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
  NameTable<ContextName, Context> contexts_;  // last, as sources point to the others
};

}  // namespace earshot::al
