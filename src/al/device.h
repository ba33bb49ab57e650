#pragma once

#include <memory>
#include <span>
#include <vector>

#include "al/context.h"

namespace earshot::al {

using DeviceFormat = spatial::OutputFormat;

/// An output on a virtual clock, which moves only when frames are asked for. It owns its contexts
/// and the buffers that they share, and nothing is shared between devices.
class Device {
 public:
  explicit Device(const DeviceFormat& format, const mixer::Execution& execution = {});
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  /// Changes the output. Sources keep their states and offsets, and fade in again.
  void set_format(const DeviceFormat& format);

  Context& create_context();
  void destroy_context(const Context& context);

  /// Fills `out` with whole interleaved frames. They do not depend on how calls are split.
  void render(std::span<float> out);

  /// Moves on as `render` does, without the cost of making the sound.
  void skip(Frame frames);

  /// The next frame to be rendered.
  [[nodiscard]] Frame clock() const { return clock_; }
  [[nodiscard]] const DeviceFormat& format() const { return mixer_->panner().format(); }
  [[nodiscard]] int channels() const { return mixer_->panner().channels(); }

  /// How many samples so far were NaN or infinite, and had to be made finite.
  [[nodiscard]] std::int64_t repaired_samples() const { return repaired_samples_; }

 private:
  friend class Context;

  void advance(Frame frames, float* out);

  mixer::Execution execution_;
  std::unique_ptr<mixer::Mixer> mixer_;
  NameTable<BufferName, Buffer> buffers_;
  std::vector<std::unique_ptr<Context>> contexts_;  // after the buffers: their queues point there
  Frame clock_ = 0;
  std::int64_t repaired_samples_ = 0;
};

}  // namespace earshot::al
