#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "text/words.h"

namespace earshot::openal {

/// Our name for a device that a program names, maybe as another library would. Empty for the
/// default.
inline std::string own_device_name(const char* given) {
  static constexpr auto kDefaults = std::to_array<std::string_view>(
      {"openal soft", "openal-soft", "generic software", "generic hardware", "directsound",
       "directsound3d", "mmsystem", "alsa default", "alsa software", "pulseaudio default",
       "pulseaudio software"});
  constexpr std::string_view kPrefix = "OpenAL Soft on ";
  const std::string_view name = given != nullptr ? given : "";
  // The first library for Linux took a Lisp list of settings.
  if (name.starts_with("'(") || std::ranges::count(kDefaults, text::lowercase(name)) > 0) return "";
  return std::string(name.substr(name.starts_with(kPrefix) ? kPrefix.size() : 0));
}

}  // namespace earshot::openal
