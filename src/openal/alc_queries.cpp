// Errors, strings and integers of devices (OpenAL 1.1, 6.3).

#include "live/stream.h"
#include "openal/calls.h"
#include "openal/environment.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

constexpr const char* kDeviceExtensions =
    "ALC_ENUMERATE_ALL_EXT ALC_ENUMERATION_EXT ALC_EXT_CAPTURE ALC_EXT_disconnect "
    "ALC_EXT_thread_local_context "
    "ALC_SOFT_HRTF ALC_SOFT_loopback ALC_SOFT_pause_device";

/// Each name ends in a null character, and the default is first.
std::string device_names(live::Direction direction) {
  const std::string forced = environment(
      direction == live::Direction::output ? "EARSHOT_DEVICE" : "EARSHOT_CAPTURE_DEVICE");
  if (!forced.empty()) return forced + '\0';
  std::string names;
  for (const live::DeviceInfo& device : live::list_devices(direction))
    names.insert(device.is_default ? 0 : names.size(), device.name + '\0');
  return names.empty() ? std::string(1, '\0') : names;
}

const char* default_name(live::Direction direction) {
  const std::string names = device_names(direction);
  return names.front() == '\0' ? nullptr : lasting(names.substr(0, names.find('\0')));
}

const char* find_string(ALCdevice* handle, ALCenum which) {
  const auto name_or_list = [&](live::Direction direction) {
    return lasting(handle != nullptr ? find_device(handle)->name : device_names(direction));
  };
  switch (which) {
    case ALC_NO_ERROR: return "ALC_NO_ERROR";
    case ALC_INVALID_DEVICE: return "ALC_INVALID_DEVICE";
    case ALC_INVALID_CONTEXT: return "ALC_INVALID_CONTEXT";
    case ALC_INVALID_ENUM: return "ALC_INVALID_ENUM";
    case ALC_INVALID_VALUE: return "ALC_INVALID_VALUE";
    case ALC_OUT_OF_MEMORY: return "ALC_OUT_OF_MEMORY";
    case ALC_DEFAULT_DEVICE_SPECIFIER:
    case ALC_DEFAULT_ALL_DEVICES_SPECIFIER: return default_name(live::Direction::output);
    case ALC_CAPTURE_DEFAULT_DEVICE_SPECIFIER: return default_name(live::Direction::input);
    case ALC_DEVICE_SPECIFIER:
    case ALC_ALL_DEVICES_SPECIFIER: return name_or_list(live::Direction::output);
    case ALC_CAPTURE_DEVICE_SPECIFIER: return name_or_list(live::Direction::input);
    case ALC_EXTENSIONS:
      // The specification's error, but with the list all the same: programs print it unchecked.
      if (handle == nullptr) set_alc_error(nullptr, ALC_INVALID_DEVICE);
      return kDeviceExtensions;
    case ALC_HRTF_SPECIFIER_SOFT:
      return on_device<OutputDevice>(
          handle, [](OutputDevice& device) { return device.format().hrtf ? kHrtfName : ""; });
    default: throw Refusal{ALC_INVALID_ENUM};
  }
}

}  // namespace

ALCenum alcGetError(ALCdevice* handle) { return take_alc_error(handle); }

const ALCchar* alcGetString(ALCdevice* handle, ALCenum which) {
  return alc_call(handle, [&] { return find_string(handle, which); });
}

const ALCchar* alcGetStringiSOFT(ALCdevice* handle, ALCenum which, ALCsizei index) {
  return on_device<OutputDevice>(handle, [&](OutputDevice& /*device*/) {
    if (which != ALC_HRTF_SPECIFIER_SOFT) throw Refusal{ALC_INVALID_ENUM};
    if (index != 0) throw Refusal{ALC_INVALID_VALUE};
    return kHrtfName;
  });
}

void alcGetIntegerv(ALCdevice* handle, ALCenum which, ALCsizei room, ALCint* values) {
  if (room <= 0 || values == nullptr) return;
  if (which == ALC_MAJOR_VERSION || which == ALC_MINOR_VERSION) {
    *values = 1;
    return;
  }
  on_device<ALCdevice>(handle, [&](ALCdevice& device) {
    const std::vector<ALCint> found =
        which == ALC_CONNECTED ? std::vector<ALCint>{device.connected ? ALC_TRUE : ALC_FALSE}
                               : device.integers(which);
    if (std::ssize(found) > room) throw Refusal{ALC_INVALID_VALUE};
    std::ranges::copy(found, values);
  });
}

ALCboolean alcIsExtensionPresent(ALCdevice* handle, const ALCchar* name) {
  return alc_call(handle, [&]() -> ALCboolean {
    if (name == nullptr) throw Refusal{ALC_INVALID_VALUE};
    return lists(kDeviceExtensions, name) ? ALC_TRUE : ALC_FALSE;
  });
}
