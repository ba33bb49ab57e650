#pragma once

#include <thread>

#include "openal/output_device.h"

namespace earshot::openal {

/// A device that renders when its program asks, on that program's thread (ALC_SOFT_loopback).
class LoopbackDevice final : public OutputDevice {
 public:
  LoopbackDevice() : OutputDevice("Earshot loopback", /*real_time=*/false) {}

  static bool supports(ALCint rate, ALCenum channels, ALCenum type);

  /// Renders into the program's array. Call it without the device's lock. It does not hold that
  /// lock while it renders, so other threads' calls need not wait.
  void render(void* data, int frames);

  void begin_call() override;

 private:
  class Rendering;

  [[nodiscard]] bool is_mixing() const override { return state().outbox().is_rendering(); }
  void wait_for_saver();
  void take_attributes(const Attributes& attributes) override;
  [[nodiscard]] std::vector<ALCint> own_attributes() const override {
    return {ALC_FORMAT_CHANNELS_SOFT, channels_, ALC_FORMAT_TYPE_SOFT, type_};
  }

  std::thread::id first_thread_ = std::this_thread::get_id();
  bool calls_overlap_ = false;  ///< whether this program may make calls while it renders
  ALCenum channels_ = ALC_STEREO_SOFT;
  ALCenum type_ = ALC_FLOAT_SOFT;
};

}  // namespace earshot::openal
