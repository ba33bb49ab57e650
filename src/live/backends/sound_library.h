#pragma once

#include <string>
#include <string_view>

/// On Linux the libraries of the sound systems are not linked, but loaded when first needed. So
/// Earshot starts on a machine that lacks them, and starts sooner on one that has them.
namespace earshot::live {

/// Loads the library of a sound system, such as "pulse", or that of "rtaudio". No function of that
/// library may be called until this has succeeded. The result is the system's reason for a failure,
/// which names the file. It is empty on success, and if this build links the library or lacks it.
std::string load_sound_library(std::string_view name);

}  // namespace earshot::live
