// Opening, configuring and running output devices (OpenAL 1.1, 6.1; ALC_SOFT_loopback,
// ALC_SOFT_HRTF, ALC_SOFT_pause_device and ALC_SOFT_reopen_device). `alc_call` turns a thrown
// Refusal into an ALC error. `enrol` makes a device's handle valid, and `withdraw` makes it
// invalid.

#include "live/clocked_sink.h"
#include "openal/calls.h"
#include "openal/device_names.h"
#include "openal/loopback_device.h"
#include "openal/playback_device.h"
#include "platform/environment.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// Where a playback device's audio goes: to EARSHOT_DEVICE if that is set, or else to the device
/// that the program names.
std::string sink_named(const ALCchar* name) {
  const std::string forced = platform::environment_variable("EARSHOT_DEVICE");
  // A program may pass on a name from an untrusted source, so only the environment may name a file
  // to write.
  if (forced.empty() && live::wav_device_path(own_device_name(name)))
    throw Refusal{ALC_INVALID_VALUE, "only EARSHOT_DEVICE may name a file"};
  return forced.empty() ? own_device_name(name) : forced;
}

}  // namespace

ALCdevice* alcOpenDevice(const ALCchar* name) {
  EARSHOT_LOG_IF_REFUSED(name);
  return alc_call(nullptr,
                  [&] { return enrol(std::make_shared<PlaybackDevice>(sink_named(name))); });
}

ALCboolean alcReopenDeviceSOFT(ALCdevice* handle, const ALCchar* name, const ALCint* attributes) {
  EARSHOT_LOG_IF_REFUSED(handle, name, AttributeList{attributes});
  return alc_call(handle, [&]() -> ALCboolean {
    find_device_as<PlaybackDevice>(handle)->reopen(sink_named(name), Attributes(attributes));
    return ALC_TRUE;
  });
}

ALCdevice* alcLoopbackOpenDeviceSOFT(const ALCchar* name) {
  EARSHOT_LOG_IF_REFUSED(name);
  return alc_call(nullptr, [] { return enrol(std::make_shared<LoopbackDevice>()); });
}

ALCboolean alcCloseDevice(ALCdevice* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  return alc_call(handle, [&]() -> ALCboolean {
    const auto device = find_device_as<OutputDevice>(handle);
    withdraw(handle);
    device->close();
    for (const auto& context : withdraw_contexts_of(*device)) device->destroy(*context);
    return ALC_TRUE;
  });
}

ALCboolean alcResetDeviceSOFT(ALCdevice* handle, const ALCint* attributes) {
  EARSHOT_LOG_IF_REFUSED(handle, AttributeList{attributes});
  return alc_call(handle, [&]() -> ALCboolean {
    find_device_as<OutputDevice>(handle)->configure(Attributes(attributes));
    return ALC_TRUE;
  });
}

void alcDevicePauseSOFT(ALCdevice* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  alc_call(handle, [&] { find_device_as<PlaybackDevice>(handle)->set_paused(true); });
}

void alcDeviceResumeSOFT(ALCdevice* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  alc_call(handle, [&] { find_device_as<PlaybackDevice>(handle)->set_paused(false); });
}

ALCboolean alcIsRenderFormatSupportedSOFT(ALCdevice* handle, ALCsizei rate, ALCenum channels,
                                          ALCenum type) {
  EARSHOT_LOG_IF_REFUSED(handle, rate, Token{channels, "ALC_"}, Token{type, "ALC_"});
  return on_device<LoopbackDevice>(handle, [&](LoopbackDevice& /*device*/) -> ALCboolean {
    if (rate <= 0) throw Refusal{ALC_INVALID_VALUE, "the rate must be 1 or more"};
    return LoopbackDevice::supports(rate, channels, type) ? ALC_TRUE : ALC_FALSE;
  });
}

void alcRenderSamplesSOFT(ALCdevice* handle, ALCvoid* data, ALCsizei frames) {
  EARSHOT_LOG_IF_REFUSED(handle, data, frames);
  alc_call(handle, [&] {
    const auto device = find_device_as<LoopbackDevice>(handle);
    if (frames < 0 || (frames > 0 && data == nullptr))
      throw Refusal{ALC_INVALID_VALUE, "the count is negative, or the array is null"};
    device->render(data, frames);
  });
}
