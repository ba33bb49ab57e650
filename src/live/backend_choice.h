#pragma once

#include <string>
#include <vector>

#include "live/backend.h"

/// Chooses the back ends that the process uses. A back end is the code that reaches one sound
/// system, such as ALSA or PulseAudio. The user names one with --backend, which calls
/// `choose_backend`, or else with the environment variable EARSHOT_BACKEND.
namespace earshot::live {

/// The back ends that can be chosen in this build, such as "pulse", "rtaudio" and "rtaudio:jack".
std::vector<std::string> backend_names();

/// Overrides EARSHOT_BACKEND. Call it before any device is listed or opened.
void choose_backend(const std::string& name);

/// Throws InputError if the back end comes from EARSHOT_BACKEND and is not one of `backend_names`.
/// Throws OutputError if no library of any of the `sound_systems` can be loaded.
void check_backend();

/// The sound systems that the chosen back end reaches, the preferred one first. With no choice,
/// each is reached directly if the build can, and otherwise through RtAudio.
std::vector<SoundSystem> sound_systems();

}  // namespace earshot::live
