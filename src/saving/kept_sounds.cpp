#include "saving/kept_sounds.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "files/output_file.h"
#include "files/reading.h"
#include "platform/paths.h"
#include "saving/sound_entries.h"
#include "saving/take_scene.h"
#include "scene/saved_sounds.h"

namespace earshot::saving {
namespace {

namespace fs = std::filesystem;

/// The name of the file that a stretch lies in; empty unless that is in the take's own folder.
std::string own_file(const SoundStretch& stretch, const TakeFiles& files) {
  const fs::path path = files.scene.parent_path() / stretch.file;
  const bool is_own = files::identity_of(path.parent_path()) == files::identity_of(files.sounds);
  return is_own && files::is_there(path) ? path.filename().string() : "";
}

/// Gives the stream's file a second name, and returns that as the scene spells it.
std::string keep_stream(const fs::path& stream) {
  fs::path kept;
  for (int number = 1; kept.empty() || files::is_there(kept); ++number)
    kept = stream.parent_path() / fmt::format("kept-{}.wav", number);
  std::error_code error;
  fs::create_hard_link(stream, kept, error);
  if (error) fs::copy_file(stream, kept, error);  // some file systems have no links
  if (error) throw files::write_failure(kept, error);
  return platform::path_text(kept.parent_path().filename() / kept.filename());
}

void keep_named_streams(const TakeFiles& files, TakeScene& scene) {
  std::map<std::string, std::string> kept;  // by the stream's file name
  for (SoundEntry& entry : sound_entries(scene.json())) {
    bool is_changed = false;
    for (SoundStretch& stretch : entry.stretches) {
      const std::string name = own_file(stretch, files);
      if (!scene::is_saved_stream(files.sounds / name)) continue;
      if (!kept.contains(name)) kept[name] = keep_stream(files.sounds / name);
      stretch.file = kept[name];
      is_changed = true;
    }
    if (is_changed) point_sound_entry(scene.json(), entry.name, entry.stretches);
  }
  if (!kept.empty()) scene.write();
}

/// Removes the files of the take's folder for which `is_meant` holds, unless the scene names them.
void remove_unnamed(const TakeFiles& files, std::optional<TakeScene>& scene,
                    bool (*is_meant)(const fs::path&)) {
  std::set<std::string> named;
  for (const SoundEntry& entry : scene ? sound_entries(scene->json()) : std::vector<SoundEntry>()) {
    for (const SoundStretch& stretch : entry.stretches) named.insert(own_file(stretch, files));
  }
  files.remove_sounds([&](const fs::path& file) {
    return is_meant(file) && !named.contains(file.filename().string());
  });
}

}  // namespace

void remove_unnamed_sounds(const TakeFiles& files) {
  std::optional<TakeScene> scene = TakeScene::read(files);
  if (scene) keep_named_streams(files, *scene);
  remove_unnamed(files, scene, scene::is_saved_sound);
}

void remove_unnamed_kept_streams(const TakeFiles& files) {
  std::optional<TakeScene> scene = TakeScene::read(files);
  remove_unnamed(files, scene, scene::is_kept_stream);
}

}  // namespace earshot::saving
