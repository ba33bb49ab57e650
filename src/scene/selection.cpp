#include "scene/selection.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "scene/part.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

/// Whether `name` is `pattern` with some text, or none, in place of each `*`.
bool matches_pattern(std::string_view pattern, std::string_view name) {
  std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  if (!name.starts_with(pattern.substr(0, star))) return false;
  name.remove_prefix(star);
  pattern.remove_prefix(star + 1);
  // The text between two stars takes its earliest match, which leaves the most for the rest.
  while ((star = pattern.find('*')) != std::string_view::npos) {
    const std::size_t found = name.find(pattern.substr(0, star));
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + star);
    pattern.remove_prefix(star + 1);
  }
  return name.ends_with(pattern);
}

std::vector<Selectable> selectables_of(const Scene& scene) {
  std::vector<Selectable> items;
  items.reserve(scene.buses.size() + scene.sources.size());
  for (const Bus& bus : scene.buses) items.push_back({Selectable::Kind::bus, bus.name});
  for (const Source& source : scene.sources)
    items.push_back({Selectable::Kind::source, source.name});
  return items;
}

bool marks_anything(const Marks& marks, const Scene& scene) {
  return !marks.is_empty() &&
         std::ranges::any_of(selectables_of(scene),
                             [&](const Selectable& item) { return marks.has(item); });
}

bool marks_source(const Marks& marks, const Source& source) {
  return marks.has({Selectable::Kind::source, source.name}) ||
         (!source.bus.empty() && marks.has({Selectable::Kind::bus, source.bus}));
}

std::set<int> marked_sounds(const Marks& marks, const Scene& scene) {
  std::set<int> sounds;
  for (const std::string& pattern : marks.patterns) {
    if (marks_anything({{pattern}, {}}, scene)) continue;
    const auto matches = [&](std::string_view name) { return matches_pattern(pattern, name); };
    for (int index = 0; index < std::ssize(scene.sounds); ++index) {
      const Sound& sound = scene.sounds[index];
      if (matches(sound.name) || std::ranges::any_of(sound.one_ofs, matches)) sounds.insert(index);
    }
  }
  return sounds;
}

void note_unmatched(const Marks& marks, std::string_view verb, const Scene& scene,
                    std::vector<std::string>& messages) {
  if (marks.is_empty()) return;
  const std::vector<Selectable> items = selectables_of(scene);
  std::vector<std::string_view> names(items.size());
  std::ranges::transform(items, names.begin(),
                         [](const Selectable& item) { return std::string_view(item.name); });
  for (const std::string_view name : sound_names(scene.sounds)) {
    if (std::ranges::none_of(items, [&](const Selectable& item) { return item.name == name; }))
      names.push_back(name);
  }
  // Only the first few choices are listed, and the names of a take's sources say little.
  if (scene.calls) std::rotate(names.begin(), names.begin() + std::ssize(items), names.end());
  const auto note = [&](std::string_view what, std::string_view name) {
    messages.push_back(fmt::format("there is no {} {} to {}; {}", what, text::backticked(name),
                                   verb, text::suggest(name, names)));
  };
  for (const std::string& pattern : marks.patterns) {
    const auto matches = [&](std::string_view name) { return matches_pattern(pattern, name); };
    const auto was_toggled = [&](const auto& entry) { return entry.first.name == pattern; };
    if (std::ranges::none_of(names, matches) && std::ranges::none_of(marks.toggled, was_toggled))
      note("source, bus or sound", pattern);
  }
  for (const auto& [item, is_marked] : marks.toggled) {
    if (is_marked && std::ranges::count(items, item) == 0)
      note(item.kind == Selectable::Kind::bus ? "bus" : "source", item.name);
  }
}

}  // namespace

bool Marks::has(const Selectable& item) const {
  if (const auto entry = toggled.find(item); entry != toggled.end()) return entry->second;
  return std::ranges::any_of(
      patterns, [&](const std::string& pattern) { return matches_pattern(pattern, item.name); });
}

Group selected_group(const Scene& scene, const Selection& selection) {
  const std::set<int> soloed = marked_sounds(selection.solo, scene);
  const std::set<int> muted = marked_sounds(selection.mute, scene);
  const bool has_solo = !soloed.empty() || marks_anything(selection.solo, scene);
  Group group;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const Source& source = scene.sources[index];
    if (marks_source(selection.mute, source)) continue;
    const bool is_wanted = !has_solo || marks_source(selection.solo, source);
    std::set<int> left_out;
    for (const int sound : source.sounds) {
      if (muted.contains(sound) || !(is_wanted || soloed.contains(sound))) left_out.insert(sound);
    }
    if (source.sounds.empty() ? !is_wanted : left_out == source.sounds) continue;
    group.sources.push_back(index);
    if (!left_out.empty()) group.muted_sounds[index] = std::move(left_out);
  }
  return group;
}

void keep_selected(Group& group, const Group& selected, const Scene& scene) {
  std::erase_if(group.sources, [&](int source) {
    if (!std::ranges::binary_search(selected.sources, source)) return true;
    const auto more = selected.muted_sounds.find(source);
    if (more == selected.muted_sounds.end()) return false;
    std::set<int>& muted = group.muted_sounds[source];
    muted.insert(more->second.begin(), more->second.end());
    return muted == scene.sources[source].sounds;
  });
}

std::vector<int> selected_sources(const Scene& scene, const Selection& selection) {
  return selected_group(scene, selection).sources;
}

std::optional<Scene> selected_part(const Scene& scene, const Selection& selection) {
  if (selection.is_empty()) return std::nullopt;
  const Group group = selected_group(scene, selection);
  const bool is_stem = marks_anything(selection.solo, scene)
                           ? group.sources.size() == 1
                           : marked_sounds(selection.solo, scene).size() == 1;
  if (!is_stem && group.sources.size() == scene.sources.size() && group.muted_sounds.empty())
    return std::nullopt;
  Scene part = PartMaker(scene).part(group);
  part.sounds = scene.sounds;
  part.output.device.limiter = !is_stem && scene.output.device.limiter;
  return part;
}

std::vector<std::string> unmatched_names(const Scene& scene, const Selection& selection) {
  std::vector<std::string> messages;
  note_unmatched(selection.solo, "solo", scene, messages);
  note_unmatched(selection.mute, "mute", scene, messages);
  return messages;
}

bool check_selection(const Scene& scene, const Selection& selection, Diagnostics& diagnostics) {
  const std::vector<std::string> unmatched = unmatched_names(scene, selection);
  for (const std::string& message : unmatched) diagnostics.error({}, message);
  if (!unmatched.empty()) return false;
  if (!scene.sources.empty() && selected_sources(scene, selection).empty())
    diagnostics.warn({}, "the solos and mutes leave no source, so the output is silent");
  return true;
}

}  // namespace earshot::scene
