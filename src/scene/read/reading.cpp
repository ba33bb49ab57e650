#include "scene/read/reading.h"

#include <fmt/format.h>

#include "files/reading.h"

namespace earshot::scene {

inputs::Input Reading::read_input(const Field& field, Input::Kind kind) {
  cancellation.throw_if_requested();
  const std::string& spelling = field.text();
  if (const auto known = resolved.find(spelling); known != resolved.end()) return known->second;
  if (spelling.empty()) field.fail("the path is empty");
  if (text::printable(spelling) != spelling) {
    field.fail(
        fmt::format("the path {} has a control character, as from \\t or \\n; write / or \\\\",
                    text::backticked(spelling)));
  }
  try {
    const inputs::Input input = resolver.resolve(spelling, scene.file.parent_path());
    if (!input.is_in_memory())
      scene.inputs.push_back({spelling, input.name(), files::identity_of(input.name()), kind});
    return resolved.emplace(spelling, input).first->second;
  } catch (const InputError& error) {
    field.fail(error.what());
  }
}

const inputs::LoadedSound& Reading::load(const inputs::SoundFile& file) {
  if (const auto known = decoded.find(file); known != decoded.end()) return known->second;
  return decoded.emplace(file, library.load(file, cancellation)).first->second;
}

int Reading::read_source_name(const Field& field) const {
  const auto found = source_indices.find(field.text());
  if (found == source_indices.end()) {
    field.fail_unknown("source", field.text(), text::names_in(scene.sources));
  }
  return found->second;
}

}  // namespace earshot::scene
