// Errors, strings and integers of devices (OpenAL 1.1, 6.3).

#include "live/stream.h"
#include "openal/calls.h"
#include "openal/device_hrtf.h"
#include "platform/environment.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

constexpr const char* kDeviceExtensions =
    "ALC_EARSHOT_quality "
    "ALC_ENUMERATE_ALL_EXT ALC_ENUMERATION_EXT ALC_EXT_CAPTURE ALC_EXT_EFX ALC_EXT_disconnect "
    "ALC_EXT_thread_local_context ALC_SOFT_HRTF ALC_SOFT_device_clock ALC_SOFT_loopback "
    "ALC_SOFT_output_limiter ALC_SOFT_output_mode ALC_SOFT_pause_device ALC_SOFT_reopen_device";

/// ALC's list of devices: each name ends in a null character, and the default comes first.
std::string device_names(live::Direction direction) {
  const std::string forced = platform::environment_variable(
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
    if (handle == nullptr) return lasting(device_names(direction));
    return on_device<ALCdevice>(handle, [](ALCdevice& device) { return lasting(device.name); });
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
      // The specification wants an error without a device. The list is still returned, because
      // programs print it without checking for null.
      if (handle == nullptr)
        refuse_alc_call(nullptr,
                        {ALC_INVALID_DEVICE, "the query needs a device, though it is answered"});
      return kDeviceExtensions;
    case ALC_HRTF_SPECIFIER_SOFT:
      return on_device<ALCdevice>(handle, [](ALCdevice& device) {
        const auto* output = dynamic_cast<const OutputDevice*>(&device);
        return output != nullptr ? lasting(output->hrtf_name()) : "";
      });
    default: throw Refusal{ALC_INVALID_ENUM, kNoSuchQuery};
  }
}

template <class Integer>
void get_integers(ALCdevice* handle, ALCenum which, ALCsizei room, Integer* values) {
  if (room <= 0 || values == nullptr) return;
  if (which == ALC_MAJOR_VERSION || which == ALC_MINOR_VERSION || which == ALC_EFX_MAJOR_VERSION ||
      which == ALC_EFX_MINOR_VERSION) {
    *values = which == ALC_EFX_MINOR_VERSION ? 0 : 1;  // ALC 1.1 and EFX 1.0
    return;
  }
  if (which == ALC_MAX_AUXILIARY_SENDS && handle == nullptr) {
    *values = al::kMaxSends;
    return;
  }
  on_device<ALCdevice>(handle, [&](ALCdevice& device) {
    const bool is_time = which >= ALC_DEVICE_CLOCK_SOFT && which <= ALC_DEVICE_CLOCK_LATENCY_SOFT;
    if (is_time && sizeof(Integer) < sizeof(ALCint64SOFT))
      throw Refusal{ALC_INVALID_ENUM, "a time needs alcGetInteger64vSOFT"};
    const std::vector<ALCint64SOFT> found =
        which == ALC_CONNECTED ? std::vector<ALCint64SOFT>{device.connected ? ALC_TRUE : ALC_FALSE}
                               : device.integers(which);
    if (std::ssize(found) > room) throw Refusal{ALC_INVALID_VALUE, "the array is too small"};
    std::ranges::transform(found, values,
                           [](ALCint64SOFT value) { return static_cast<Integer>(value); });
  });
}

}  // namespace

ALCenum alcGetError(ALCdevice* handle) { return take_alc_error(handle); }

const ALCchar* alcGetString(ALCdevice* handle, ALCenum which) {
  EARSHOT_LOG_IF_REFUSED(handle, Token{which, "ALC_"});
  return alc_call(handle, [&] { return find_string(handle, which); });
}

const ALCchar* alcGetStringiSOFT(ALCdevice* handle, ALCenum which, ALCsizei index) {
  EARSHOT_LOG_IF_REFUSED(handle, Token{which, "ALC_"}, index);
  return on_device<OutputDevice>(handle, [&](OutputDevice& /*device*/) {
    if (which != ALC_HRTF_SPECIFIER_SOFT) throw Refusal{ALC_INVALID_ENUM, kNoSuchQuery};
    if (index != 0)
      throw Refusal{ALC_INVALID_VALUE, "there is no such HRTF"};  // only one HRTF is offered
    return lasting(name_of_hrtf(platform::environment_variable("EARSHOT_HRTF")));
  });
}

void alcGetIntegerv(ALCdevice* handle, ALCenum which, ALCsizei room, ALCint* values) {
  EARSHOT_LOG_IF_REFUSED(handle, Token{which, "ALC_"}, room, values);
  get_integers(handle, which, room, values);
}

void alcGetInteger64vSOFT(ALCdevice* handle, ALCenum which, ALCsizei room, ALCint64SOFT* values) {
  EARSHOT_LOG_IF_REFUSED(handle, Token{which, "ALC_"}, room, values);
  get_integers(handle, which, room, values);
}

ALCboolean alcIsExtensionPresent(ALCdevice* handle, const ALCchar* name) {
  EARSHOT_LOG_IF_REFUSED(handle, name);
  return alc_call(handle, [&]() -> ALCboolean {
    if (name == nullptr) throw Refusal{ALC_INVALID_VALUE, kNullName};
    return lists(kDeviceExtensions, name) ? ALC_TRUE : ALC_FALSE;
  });
}
