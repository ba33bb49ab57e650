#pragma once

#include <windows.h>

#include <filesystem>

/// How `earshot launch` puts a program on Earshot's OpenAL32.dll. Windows has nothing like
/// LD_PRELOAD, and prefers a DLL beside the executable to any other. So the program is started
/// suspended, and is made to load Earshot's DLL before its `main`. That DLL then takes over the
/// functions of any other OpenAL in the process: see openal/dll_main.cpp. No file is changed.
namespace earshot::platform {

/// The library that `substitute_library_in_children` named, in this process or in one of its
/// ancestors. Empty if there is none.
std::filesystem::path substitute_library();

/// Makes a new process, which is still suspended, load that library as it starts. Returns false
/// for a 32-bit process, which cannot, or if Windows refuses.
bool send_substitute_to(const PROCESS_INFORMATION& child);

}  // namespace earshot::platform
