#pragma once

#include "foreign/openal_library.h"

/// A game on a library's playback device, which has a mixing thread and no sound card.
namespace earshot::bench {

/// Moves 1,024 binaural sources 60 times a second for 5 s. Returns the seconds of calls that 99% of
/// those frames stay under.
double slow_frame_seconds(const foreign::OpenAlLibrary& library);

/// Plays and deletes a million one-shots while the device is paused, or after it is lost. Returns
/// by how many MB the process grew after the first thousand.
double idle_growth_megabytes(const foreign::OpenAlLibrary& library, bool lost,
                             const std::string& scratch_file);

}  // namespace earshot::bench
