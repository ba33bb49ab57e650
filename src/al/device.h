#pragma once

#include "al/context.h"
#include "sound/interpolation.h"

namespace earshot::al {

/// Contexts, the buffers that they share, and the log that takes their commands to a renderer.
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

  /// Stops every source that is playing.
  void stop_all();

  Outbox& outbox() { return outbox_; }

 private:
  friend class Context;

  sound::Interpolation resampler_;
  Outbox outbox_;
  NameTable<BufferName, Buffer> buffers_;
  NameTable<ContextName, Context> contexts_;  // last, as sources point to the others
};

}  // namespace earshot::al
