#pragma once

#include "openal/output_device.h"

namespace earshot::openal {

/// A device that renders when its program asks, on that program's thread (ALC_SOFT_loopback).
class LoopbackDevice final : public OutputDevice {
 public:
  LoopbackDevice() : OutputDevice("Earshot loopback", false) {}

  static bool supports(ALCint rate, ALCenum channels, ALCenum type);

  void render(void* data, int frames);

 private:
  void take_attributes(const Attributes& attributes) override;
  [[nodiscard]] std::vector<ALCint> own_attributes() const override {
    return {ALC_FORMAT_CHANNELS_SOFT, channels_, ALC_FORMAT_TYPE_SOFT, type_};
  }

  ALCenum channels_ = ALC_STEREO_SOFT;
  ALCenum type_ = ALC_FLOAT_SOFT;
};

}  // namespace earshot::openal
