#include "scene/read/sound_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inputs/sound_field.h"
#include "scene/saved_sounds.h"
#include "spatial/panner.h"

namespace earshot::scene {
namespace {

/// Warns of what is lost from an ambisonic sound field.
void check_sound_field(const Field& name, const inputs::SoundFile& file,
                       const inputs::LoadedSound& loaded, audiofile::Ambisonics kind) {
  const std::string fact = fmt::format("{} is an ambisonic sound field ({})", file.input.shown(),
                                       kind == audiofile::Ambisonics::fuma ? "FuMa" : "AmbiX");
  const int channels = inputs::field_channels(kind, loaded.file_channels);
  if (file.mono)
    return name.warn(fact + R"(, so the mean of its channels favours one side; take "channel": 0)");
  if (channels < loaded.file_channels) name.warn(fact + " with a stereo pair, which is left out");
  if (channels > loaded.sound->channels)
    name.warn(fact + " whose orders above the third are left out");
}

bool turns_on(const Settings& settings, al::Attribute flag) {
  const tracks::Track* track = settings.find(flag);
  return track != nullptr && track->constant() != Vec3{};
}

/// Whether the sound's file has loop points that matter, and the scene does not ask for them.
bool leaves_out_loop(const sound::Samples& sound, const Reading& reading) {
  const auto file = reading.file_labels.find(&sound);
  if (file == reading.file_labels.end()) return false;
  const auto& loop = file->second.loop;
  return loop && !sound.loop && (loop->begin > 0 || loop->end < sound.frames());
}

}  // namespace

void check_channels(const Field& name, const inputs::SoundFile& file,
                    const inputs::LoadedSound& loaded, const spatial::OutputFormat& output) {
  if (file.channel || loaded.file_channels == 1) return;
  if (const auto kind = file.channels.value_or(loaded.labels.ambisonics);
      kind != audiofile::Ambisonics::none)
    return check_sound_field(name, file, loaded, kind);
  const auto channels = loaded.sound->channel_set();
  if (!spatial::can_route(channels, output)) {
    name.fail(fmt::format(
        "the file does not say what its {} channels are for; pick one with `channel`, "
        "mix them with \"mono\": true, use a layout with as many, or say \"channels\": \"ambix\"",
        channels.count));
  }
  const bool may_be_field = !file.channels && channels.mask == 0 &&
                            (channels.count == 4 || channels.count == 9 || channels.count == 16);
  if (may_be_field && !(output.is_ambisonic() && channels.count == output.channels())) {
    name.warn(fmt::format(
        R"({} does not say what its {} channels are for, so they are played as speakers; )"
        R"(add "channels": "ambix", "fuma" or "speakers")",
        file.input.shown(), channels.count));
  }
}

void check_take_sound(const Field& name, const inputs::SoundFile& file,
                      const inputs::LoadedSound& loaded, bool is_hash_sure) {
  const std::filesystem::path& path = file.input.name();
  if (loaded.warning) {
    if (is_saved_sound(path)) name.fail(fmt::format("{}{}", *loaded.warning, kTakeRemedy));
    return name.warn(*loaded.warning);
  }
  if (file.part || !differs_from_its_name(path, *loaded.sound)) return;
  if (is_hash_sure)
    name.fail(fmt::format("{} has changed since it was saved{}", file.input.shown(), kTakeRemedy));
  name.warn(fmt::format("{} seems to have changed since it was saved", file.input.shown()));
}

void warn_of_unused_samples(const Reading& reading, Diagnostics& diagnostics) {
  const std::set<std::string>& given = reading.resolver.sound_names();
  if (given.empty() || reading.sounds_are_optional) return;
  std::vector<std::string_view> others;
  const auto add_names = [&](const auto& by_name) {
    for (const auto& entry : by_name) {
      if (!given.contains(entry.first)) others.push_back(entry.first);
    }
  };
  add_names(reading.sounds);
  add_names(reading.resolved);
  const auto is_used = [&](const std::string& name) { return reading.resolved.contains(name); };
  const bool is_any_used = std::ranges::any_of(given, is_used);
  for (const std::string& name : given) {
    if (is_used(name)) continue;
    const auto similar = text::closest(name, others);
    if (!similar && is_any_used) continue;
    diagnostics.warn(
        {},
        fmt::format("nothing plays the samples that were given as {}; {}", text::backticked(name),
                    similar ? fmt::format("did you mean {}?", text::backticked(*similar))
                            : "give them the name of a sound, or a `file` as the scene spells it"));
    return;
  }
}

void warn_of_unused_loops(const Reading& reading, Diagnostics& diagnostics) {
  const Scene& scene = reading.scene;
  std::vector<bool> loops_later(scene.sources.size());
  for (const Event& event : scene.events) {
    if (!turns_on(event.settings, al::Attribute::looping)) continue;
    for (const int index : event.sources) loops_later[index] = true;
  }
  for (std::size_t index = 0; index < scene.sources.size(); ++index) {
    const Source& source = scene.sources[index];
    bool ignores_file_loop = false;
    bool has_scene_loop = false;
    for (const Clip* clip : source.all_clips()) {
      has_scene_loop = has_scene_loop || clip->sounds.front()->loop;
      ignores_file_loop =
          ignores_file_loop || std::ranges::any_of(clip->sounds, [&](const inputs::Sound& sound) {
            return leaves_out_loop(*sound, reading);
          });
    }
    const auto warn = [&](std::string_view problem) {
      diagnostics.warn(source.location,
                       fmt::format("{} {}", text::backticked(source.name), problem));
    };
    const bool loops = loops_later[index] || turns_on(source.settings, al::Attribute::looping);
    if (ignores_file_loop && loops)
      warn(R"(loops its whole file, though that has loop points; give the sound "loop": "file")");
    if (!loops && has_scene_loop)
      warn(R"(plays its sound once, though that has a `loop`; add "looping": true)");
  }
}

}  // namespace earshot::scene
