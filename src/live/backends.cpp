#include "live/backends.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "errors/errors.h"
#include "text/escape.h"

namespace earshot::live {
namespace {

constexpr std::string_view kRtAudio = "rtaudio";

std::string& chosen_backend() {
  static auto* const name = new std::string;  // never destroyed, as exit handlers may open devices
  return *name;
}

std::string backend_in_force() {
  const char* variable = std::getenv("EARSHOT_BACKEND");
  return chosen_backend().empty() && variable != nullptr ? variable : chosen_backend();
}

struct Candidate {
  std::string backend;
  SoundSystem system;
};

/// Every way that this build has to every sound system, the preferred ones first.
std::vector<Candidate> candidates() {
  std::vector<Candidate> all;
#if EARSHOT_PULSE
  all.push_back({"pulse", pulse_system()});
#endif
#if EARSHOT_ALSA
  all.push_back({"alsa", alsa_system()});
#endif
#if EARSHOT_LIVE
  for (const SoundSystem& system : rtaudio_systems())
    all.push_back({fmt::format("{}:{}", kRtAudio, system.name), system});
#endif
  // Sound servers come before the other systems, whose cards they usually hold.
  static constexpr std::array<std::string_view, 2> kServers{"pulse", "jack"};
  std::ranges::stable_sort(all, {}, [](const Candidate& candidate) {
    return std::ranges::find(kServers, candidate.system.name);
  });
  return all;
}

}  // namespace

std::vector<std::string> backend_names() {
  std::vector<std::string> names;
  for (const Candidate& candidate : candidates()) names.push_back(candidate.backend);
  if (!names.empty()) names.emplace_back(kRtAudio);
  std::ranges::sort(names);
  return names;
}

void choose_backend(const std::string& name) { chosen_backend() = name; }

void check_backend() {
  const std::string backend = backend_in_force();
  if (backend.empty() || candidates().empty() || !sound_systems().empty()) return;
  throw InputError(fmt::format("EARSHOT_BACKEND is {}, but this build's back ends are {}",
                               text::backticked(backend), fmt::join(backend_names(), ", ")));
}

std::vector<SoundSystem> sound_systems() {
  const std::string wanted = backend_in_force();
  std::vector<SoundSystem> systems;
  for (const auto& [backend, system] : candidates()) {
    const bool is_wanted =
        wanted.empty() || wanted == backend || (wanted == kRtAudio && backend.starts_with(wanted));
    if (is_wanted && std::ranges::count(systems, system.name, &SoundSystem::name) == 0)
      systems.push_back(system);
  }
  return systems;
}

}  // namespace earshot::live
