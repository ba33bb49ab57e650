#include "saving/kept_sounds.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "files/folders.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "platform/paths.h"
#include "saving/sound_entries.h"
#include "saving/take_scene.h"
#include "scene/saved_sounds.h"
#include "text/words.h"

namespace earshot::saving {
namespace {

namespace fs = std::filesystem;

bool is_in_own_folder(const fs::path& file, const TakeFiles& files) {
  return files::identity_of(file.parent_path()) == files::identity_of(files.sounds);
}

/// Gives a file a second name, in the take's own folder.
void link_or_copy(const fs::path& file, const fs::path& second) {
  files::make_folder(second.parent_path());
  std::error_code error;
  fs::create_hard_link(file, second, error);
  if (error) fs::copy_file(file, second, error);  // some file systems have no links
  if (error) throw files::write_failure(second, error);
}

/// Puts the audio that scenes have named where saving anew will find it.
class SoundKeeper {
 public:
  explicit SoundKeeper(const TakeFiles& files) : files_(files) {}

  void keep_sounds_of(TakeScene& scene) {
    bool is_changed = false;
    for (const SoundEntry& entry : sound_entries(scene.json())) {
      std::vector<SoundStretch> stretches = entry.stretches;
      for (SoundStretch& stretch : stretches) stretch.file = keep(stretch.file);
      if (stretches == entry.stretches) continue;
      point_sound_entry(scene.json(), entry.name, stretches);
      is_changed = true;
    }
    if (is_changed) scene.write();
  }

 private:
  /// Returns what the scene must say in place of `spelling`. A scene that was copied or renamed
  /// still names the folder of its former take.
  std::string keep(const std::string& spelling) {
    fs::path file = files_.scene.parent_path() / spelling;
    if (!scene::is_saved_sound(file)) return spelling;
    const bool is_own = is_in_own_folder(file, files_);
    const fs::path own = files_.sounds / file.filename();
    if (!files::is_there(file)) file = own;  // the folder may have been renamed too
    if (!files::is_there(file)) return spelling;
    if (scene::is_saved_stream(file) || (scene::is_kept_stream(file) && !is_own))
      return spelling_of(keep_stream(file));
    if (is_own) return spelling;
    if (!files::is_there(own)) link_or_copy(file, own);
    return spelling_of(own);
  }

  const fs::path& keep_stream(const fs::path& stream) {
    fs::path& kept = kept_streams_[files::identity_of(stream)];
    if (!kept.empty()) return kept;
    for (int number = 1; kept.empty() || files::is_there(kept); ++number)
      kept = files_.sounds / fmt::format("kept-{}.wav", number);
    link_or_copy(stream, kept);
    return kept;
  }

  static std::string spelling_of(const fs::path& own) {
    return platform::path_text(own.parent_path().filename() / own.filename());
  }

  const TakeFiles& files_;
  std::map<fs::path, fs::path> kept_streams_;  ///< by the stream's file
};

std::vector<TakeScene> read_scenes_of(const TakeFiles& files) {
  std::vector<TakeScene> scenes;
  for (const TakeFiles& each : scenes_of(files)) {
    if (std::optional<TakeScene> scene = TakeScene::read(each)) scenes.push_back(std::move(*scene));
  }
  return scenes;
}

/// Removes the files of the take's folder for which `is_meant` holds, unless a scene names them.
void remove_unnamed(const TakeFiles& files, std::span<TakeScene> scenes,
                    bool (*is_meant)(const fs::path&)) {
  std::set<fs::path> named;
  for (TakeScene& scene : scenes) {
    for (const SoundEntry& entry : sound_entries(scene.json())) {
      for (const SoundStretch& stretch : entry.stretches) {
        const fs::path file = files.scene.parent_path() / stretch.file;
        if (is_in_own_folder(file, files)) named.insert(file.filename());
      }
    }
  }
  files.remove_sounds(
      [&](const fs::path& file) { return is_meant(file) && !named.contains(file.filename()); });
}

/// Whether the file `other.scene` is a scene that plays `other.calls`.
bool shares_calls(const TakeFiles& other) try {
  const std::optional<TakeScene> scene = TakeScene::read(other);
  return scene && scene->names_own_calls();
} catch (const InputError&) {
  return false;  // the folder may hold any JSON, or any text under that extension
}

}  // namespace

std::vector<TakeFiles> scenes_of(const TakeFiles& files) {
  std::vector<TakeFiles> scenes{files};
  const fs::path folder = files.scene.parent_path();
  std::error_code ignored;
  for (const auto& found : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    TakeFiles other = files;
    other.scene = folder / found.path().filename();
    if (text::equal_ignoring_case(other.scene.extension().string(), ".json") &&
        found.is_regular_file(ignored) && !fs::equivalent(other.scene, files.scene, ignored) &&
        shares_calls(other))
      scenes.push_back(other);
  }
  return scenes;
}

void remove_unnamed_sounds(const TakeFiles& files) {
  if (!files::is_there(files.scene) && !files.has_sounds()) return;
  std::vector<TakeScene> scenes = read_scenes_of(files);
  SoundKeeper keeper(files);
  for (TakeScene& scene : scenes) keeper.keep_sounds_of(scene);
  remove_unnamed(files, scenes, scene::is_saved_sound);
}

void remove_unnamed_kept_streams(const TakeFiles& files) {
  std::vector<TakeScene> scenes = read_scenes_of(files);
  remove_unnamed(files, scenes, scene::is_kept_stream);
}

}  // namespace earshot::saving
