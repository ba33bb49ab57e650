#include "scene/read/reading.h"

#include <fmt/format.h>

#include "files/reading.h"

namespace earshot::scene {

inputs::Input Reading::resolve(const Field& field) const {
  const std::string& spelling = field.text();
  if (spelling.empty()) field.fail("the path is empty");
  if (text::printable(spelling) != spelling) {
    field.fail(
        fmt::format("the path {} has a control character, as from \\t or \\n; write / or \\\\",
                    text::backticked(spelling)));
  }
  try {
    return resolver.resolve(spelling, scene.file.parent_path());
  } catch (const InputError& error) {
    field.fail(error.what());
  }
}

inputs::Input Reading::read_input(const Field& field, Input::Kind kind) {
  cancellation.throw_if_requested();
  const std::string& spelling = field.text();
  if (const auto known = resolved.find(spelling); known != resolved.end()) return known->second;
  const inputs::Input input = resolve(field);
  if (!input.is_in_memory())
    scene.inputs.push_back({spelling, input.name(), files::identity_of(input.name()), kind});
  return resolved.emplace(spelling, input).first->second;
}

const inputs::LoadedSound& Reading::load(const inputs::SoundFile& file) {
  if (const auto known = decoded.find(file); known != decoded.end()) return known->second;
  return decoded.emplace(file, library.load(file, cancellation)).first->second;
}

const inputs::Sound& Reading::load(const inputs::Signal& signal) {
  inputs::Sound& sound = generated[signal];
  if (!sound) sound = library.load(signal);
  return sound;
}

int Reading::read_source_name(const Field& field) const {
  const auto found = source_indices.find(field.text());
  if (found == source_indices.end()) {
    field.fail_unknown("source", field.text(), text::names_in(scene.sources));
  }
  return found->second;
}

std::vector<int> Reading::read_sound_name(const Field& field) const {
  std::vector<int> indices = find_sounds(scene.sounds, field.text());
  if (indices.empty()) field.fail_unknown("sound", field.text(), sound_names(scene.sounds));
  return indices;
}

int Reading::add_named_sound(std::string_view name, Location location) {
  sound_name_uses.emplace(text::lowercase(name), 1);
  scene.sounds.push_back({std::string(name), /*is_named=*/true, std::move(location)});
  return static_cast<int>(scene.sounds.size() - 1);
}

// Names are compared in lower case, since they become files, and some file systems ignore case.
std::string Reading::claim_sound_name(const std::string& word) {
  std::string name = word;
  const auto [uses, is_free] = sound_name_uses.try_emplace(text::lowercase(word), 1);
  if (!is_free) {
    do {
      name = word + '-' + std::to_string(++uses->second);
    } while (!sound_name_uses.try_emplace(text::lowercase(name), 1).second);
  }
  return name;
}

}  // namespace earshot::scene
