#include "live/backends/built_in.h"

#include "live/backends/sound_library.h"

namespace earshot::live {

// The folder's CMakeLists.txt defines a macro for each back end that it compiles.
std::vector<NamedBackend> built_in_backends() {
  std::vector<NamedBackend> all;
#ifdef EARSHOT_BACKEND_PULSE
  all.push_back({"pulse", pulse_system()});
#endif
#ifdef EARSHOT_BACKEND_ALSA
  all.push_back({"alsa", alsa_system()});
#endif
#ifdef EARSHOT_BACKEND_RTAUDIO
  // A result that is not empty is the reason why RtAudio's library cannot be loaded.
  if (!load_sound_library(kRtAudio).empty()) return all;
  for (const SoundSystem& system : rtaudio_systems())
    all.push_back({std::string(kRtAudio) + ':' + system.name, system});
#endif
  return all;
}

}  // namespace earshot::live
