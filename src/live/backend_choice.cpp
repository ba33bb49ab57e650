#include "live/backend_choice.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "errors/errors.h"
#include "live/backends/built_in.h"
#include "live/backends/sound_library.h"
#include "platform/environment.h"
#include "text/escape.h"

namespace earshot::live {
namespace {

std::string& chosen_backend() {
  static auto* const name = new std::string;  // never destroyed, as exit handlers may open devices
  return *name;
}

std::string backend_in_force() {
  return chosen_backend().empty() ? platform::environment_variable("EARSHOT_BACKEND")
                                  : chosen_backend();
}

/// The back ends of this build, the preferred ones first. Several may reach one sound system.
std::vector<NamedBackend> candidates() {
  std::vector<NamedBackend> all = built_in_backends();
  // Sound servers come first, because a running server usually keeps the sound cards busy, so that
  // the other systems cannot open them.
  static constexpr std::array<std::string_view, 2> kServers{"pulse", "jack"};
  std::ranges::stable_sort(all, {}, [](const NamedBackend& candidate) {
    return std::ranges::find(kServers, candidate.system.name);
  });
  return all;
}

/// Throws OutputError if there are `libraries` and none of them can be loaded.
void require_any(const std::vector<std::string>& libraries) {
  std::vector<std::string> reasons;
  for (const std::string& library : libraries) {
    reasons.push_back(text::printable(load_sound_library(library)));
    if (reasons.back().empty()) return;  // no reason for failure, so the library has loaded
  }
  if (reasons.empty()) return;
  throw OutputError(fmt::format("live sound needs a library that cannot be loaded; install {}: {}",
                                reasons.size() > 1 ? "any of these" : "it",
                                fmt::join(reasons, "; ")));
}

}  // namespace

std::vector<std::string> backend_names() {
  std::vector<std::string> names;
  for (const NamedBackend& candidate : candidates()) names.push_back(candidate.name);
  if (!names.empty()) names.emplace_back(kRtAudio);
  std::ranges::sort(names);
  return names;
}

void choose_backend(const std::string& name) { chosen_backend() = name; }

void check_backend() {
  const std::string backend = backend_in_force();
  std::vector<std::string> libraries;  // any one of which would do
  for (const SoundSystem& system : sound_systems()) libraries.push_back(system.name);
  // RtAudio's back ends are candidates only if its library loads. So if one of them is wanted, or
  // there is no candidate at all, a missing RtAudio is the first cause to report.
  if (backend.starts_with(kRtAudio) || candidates().empty()) require_any({std::string(kRtAudio)});
  require_any(libraries);
  // What remains to refuse is a name that matches none of the candidates.
  if (backend.empty() || candidates().empty() || !libraries.empty()) return;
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
