#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "live/backend.h"

/// Lists the back ends of this build. A back end is the code that reaches one sound system, such as
/// ALSA or PulseAudio.
namespace earshot::live {

/// The name of RtAudio's back ends begins with this, as in "rtaudio:jack".
inline constexpr std::string_view kRtAudio = "rtaudio";

/// One way to reach a sound system, under the name by which the user can choose that way.
struct NamedBackend {
  std::string name;
  SoundSystem system;
};

/// The back ends that CMake has compiled into this build, which may be none. Those that reach their
/// sound system directly come before those that go through RtAudio.
std::vector<NamedBackend> built_in_backends();

// Each of these is defined only if its file is compiled.
SoundSystem pulse_system();
SoundSystem alsa_system();
SoundSystem jack_system();
std::vector<SoundSystem> rtaudio_systems();  ///< one for each API that RtAudio was built with

}  // namespace earshot::live
