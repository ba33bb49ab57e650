#pragma once

#include <string>
#include <string_view>

/// On Linux the libraries of the sound systems are not linked, but loaded when first needed. So
/// Earshot starts on a machine that lacks them, and starts sooner on one that has them.
namespace earshot::live {

/// Loads a back end's shared library. `name` is, for example, "pulse" or "rtaudio". No function of
/// that library may be called until this has succeeded. Returns the loader's reason for a failure,
/// which names the file, or an empty string on success. The result is also empty if there is
/// nothing to load, because this build links the library or does not use it.
std::string load_sound_library(std::string_view name);

}  // namespace earshot::live
