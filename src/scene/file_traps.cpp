#include "scene/file_traps.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "files/reading.h"
#include "scene/sound_field.h"
#include "spatial/panner.h"

namespace earshot::scene {
namespace {

std::string says_it_is_a_field(const SoundFile& file, const LoadedSound& loaded) {
  return fmt::format("{} is an ambisonic sound field ({})", files::shown(file.path),
                     loaded.labels.ambisonics == audiofile::Ambisonics::fuma ? "FuMa" : "AmbiX");
}

void check_field(const Field& name, const SoundFile& file, const LoadedSound& loaded,
                 const spatial::OutputFormat& output) {
  const std::string fact = says_it_is_a_field(file, loaded);
  constexpr std::string_view kFix =
      R"(render to an `ambix` layout, or take "channel": 0 for its sound from all sides)";
  if (loaded.is_field) {
    if (field_channels(loaded.labels.ambisonics, loaded.file_channels) < loaded.file_channels)
      name.warn(fact + " with a stereo pair, which is left out");
  } else if (file.mono) {
    name.warn(fact + R"(, so the mean of its channels favours one side; take "channel": 0)");
  } else if (!spatial::can_route(loaded.sound->channel_set(), output)) {
    name.fail(fmt::format("{}, which this layout cannot play; {}", fact, kFix));
  } else {
    name.warn(fmt::format("{}, but its channels are played as speakers; {}", fact, kFix));
  }
}

bool turns_on(const Settings& settings, al::Attribute flag) {
  const tracks::Track* track = settings.find(flag);
  return track != nullptr && track->constant() != Vec3{};
}

bool turns_listener(const Settings& settings) {
  return std::ranges::any_of(std::array{al::Attribute::at, al::Attribute::up}, [&](auto axis) {
    const tracks::Track* track = settings.find(axis);
    return track != nullptr && track->constant() != al::info(axis).initial;
  });
}

}  // namespace

void check_channels(const Field& name, const SoundFile& file, const LoadedSound& loaded,
                    const spatial::OutputFormat& output) {
  if (file.channel || loaded.file_channels == 1) return;
  if (loaded.labels.ambisonics != audiofile::Ambisonics::none)
    return check_field(name, file, loaded, output);
  const auto channels = loaded.sound->channel_set();
  if (!spatial::can_route(channels, output)) {
    name.fail(
        fmt::format("the file does not say what its {} channels are for; pick one with `channel`, "
                    "mix them with \"mono\": true, or use a layout with as many",
                    channels.count));
  }
  const bool may_be_field =
      channels.mask == 0 && (channels.count == 4 || channels.count == 9 || channels.count == 16);
  if (may_be_field && channels.count != file.ambix_channels) {
    name.warn(fmt::format(
        "{} does not say what its {} channels are for, so they are played as speakers; if it is "
        "ambisonic, render to `ambix{}`, and if not, save it with a channel mask",
        files::shown(file.path), channels.count, std::lround(std::sqrt(channels.count)) - 1));
  }
}

void warn_of_file_traps(const Reading& reading, Diagnostics& diagnostics) {
  const Scene& scene = reading.scene;
  bool listener_turns = turns_listener(scene.listener);
  std::vector<bool> loops_later(scene.sources.size());
  for (const Event& event : scene.events) {
    listener_turns = listener_turns || turns_listener(event.settings);
    if (!turns_on(event.settings, al::Attribute::looping)) continue;
    for (const int index : event.sources) loops_later[index] = true;
  }
  for (std::size_t index = 0; index < scene.sources.size(); ++index) {
    const Source& source = scene.sources[index];
    bool has_loop = false;
    bool has_field = false;
    for (const Sound& sound : source.sounds) {
      const auto file = reading.files.find(sound.get());
      if (file == reading.files.end()) continue;
      has_loop = has_loop || file->second.labels.has_loop;
      has_field = has_field || file->second.is_field;
    }
    const auto warn = [&](std::string_view trap) {
      diagnostics.warn(source.location, fmt::format("{} {}", text::backticked(source.name), trap));
    };
    if (has_loop && (loops_later[index] || turns_on(source.settings, al::Attribute::looping))) {
      warn("loops its whole file, though that has loop points; cut the file to the loop");
    }
    if (has_field && listener_turns && !turns_on(source.settings, al::Attribute::relative)) {
      warn(
          "plays a sound field, which turns with the listener and is not fixed in the world; if "
          "that is meant, make it `relative`");
    }
  }
}

}  // namespace earshot::scene
