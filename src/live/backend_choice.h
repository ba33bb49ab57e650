#pragma once

#include <string>
#include <vector>

#include "live/backend.h"

/// Which back ends the process uses: those that `choose_backend` or else EARSHOT_BACKEND names.
namespace earshot::live {

/// The names that this build takes, such as "pulse", "rtaudio" and "rtaudio:jack".
std::vector<std::string> backend_names();

/// Call it before any device is listed or opened.
void choose_backend(const std::string& name);

/// Throws InputError if EARSHOT_BACKEND is in force and is none of `backend_names`.
void check_backend();

/// The sound systems that the chosen back end reaches, the preferred one first. With no choice,
/// each is reached directly if the build can, and otherwise through RtAudio.
std::vector<SoundSystem> sound_systems();

}  // namespace earshot::live
