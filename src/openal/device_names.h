#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "errors/errors.h"
#include "live/backend_choice.h"
#include "platform/environment.h"
#include "saving/message.h"
#include "text/words.h"

/// Turns the device name that an OpenAL program asks for into the name of the device to open.
namespace earshot::openal {

/// Translates the device name that a program passes into Earshot's name for it, which is empty for
/// the default device. Programs often have the names of other OpenAL libraries built in.
inline std::string own_device_name(const char* given) {
  static constexpr auto kDefaults = std::to_array<std::string_view>(
      {"openal soft", "openal-soft", "generic software", "generic hardware", "directsound",
       "directsound3d", "mmsystem", "alsa default", "alsa software", "pulseaudio default",
       "pulseaudio software"});
  constexpr std::string_view kPrefix = "OpenAL Soft on ";
  const std::string_view name = given != nullptr ? given : "";
  // The first OpenAL library for Linux took a Lisp list of settings in place of a name.
  if (name.starts_with("'(") || std::ranges::count(kDefaults, text::lowercase(name)) > 0) return "";
  return std::string(name.substr(name.starts_with(kPrefix) ? kPrefix.size() : 0));
}

/// The name under which to open a device, or empty for the default. Opening by name pins the stream
/// to that device, which overrides the user's routing in the sound server. Many programs ask for
/// the default device's name and pass it back, so that name counts as the default. A name that the
/// user set in the environment variable `variable` is kept. If the audio back end cannot be used,
/// this prints why and throws.
inline std::string device_to_open(live::Direction direction, const std::string& name,
                                  const char* variable) {
  try {
    live::check_backend();
  } catch (const std::runtime_error& error) {
    saving::say(error.what());  // the program can only tell that no device opens
    throw;
  }
  if (name.empty() || !platform::environment_variable(variable).empty()) return name;
  const live::DeviceInfo device = live::find_device(direction, name);
  return device.is_default && device.name == name ? "" : name;
}

}  // namespace earshot::openal
