#include "naming/game_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "files/search.h"
#include "platform/paths.h"
#include "scene/saved_sounds.h"

namespace earshot::naming {
namespace {

namespace fs = std::filesystem;

constexpr auto kSoundExtensions =
    std::to_array<std::string_view>({".aif", ".aifc", ".aiff", ".amb", ".au", ".caf", ".flac",
                                     ".mp2", ".mp3", ".oga", ".ogg", ".opus", ".voc", ".wav"});

bool has_sound_extension(const fs::path& path) {
  return std::ranges::count(kSoundExtensions, text::lowercase(path.extension().string())) > 0;
}

/// Some games keep their files under hashes, or under extensions of their own.
bool begins_like_sound(const files::Bytes& bytes) {
  return bytes.has(0, "OggS") || bytes.has(0, "fLaC") || bytes.has(0, "ID3") ||
         (bytes.has(0, "RIFF") && bytes.has(8, "WAVE"));
}

/// A member that cannot be unpacked is taken for no sound, unless its extension says that it is
/// one.
bool is_sound_member(const files::Bytes& archive, const ZipMember& member) try {
  constexpr int kBeginning = 12;
  return has_sound_extension(member.name) || begins_like_sound(unzip(archive, member, kBeginning));
} catch (const InputError&) {
  return false;
}

void add_sounds_of(const files::FoundFile& found, std::vector<GameFile>& sounds) {
  const files::Bytes bytes = files::Bytes::of_file(found.path);
  if (has_sound_extension(found.path) || begins_like_sound(bytes))
    return sounds.push_back({.path = found.path, .relative = found.relative});
  for (const ZipMember& member : zip_members(bytes)) {
    // macOS puts each file's metadata into archives, under the file's name with "._" before it.
    const bool is_hidden = fs::path(member.name).filename().string().starts_with('.');
    if (!is_hidden && is_sound_member(bytes, member))
      sounds.push_back({found.path, member, member.name});
  }
}

}  // namespace

std::string GameFile::shown() const {
  return files::shown(member ? fs::path(platform::path_text(path) + '/' + member->name) : path);
}

bool GameFile::is_lossless() const {
  const std::string extension = text::lowercase(relative.extension().string());
  return extension == ".wav" || extension == ".flac" || extension.starts_with(".aif");
}

inputs::Sound GameFile::decode() const {
  const auto unpacked = [this] {
    try {
      return inputs::Input(shown(), unzip(files::Bytes::of_file(path), *member));
    } catch (const InputError& error) {
      throw files::read_failure(shown(), error.what());
    }
  };
  return inputs::decode({.input = member ? unpacked() : inputs::Input(path), .may_be_empty = true})
      .sound;
}

std::vector<GameFile> find_game_files(const std::vector<std::string>& places,
                                      std::vector<std::string>& warnings) {
  for (const std::string& place : places) {
    if (std::error_code error; !fs::is_directory(place, error)) files::require_readable(place);
  }
  // The search gives the files that were named directly as its `scenes`.
  files::Search search = files::find_scenes(places);
  std::vector<files::FoundFile>& all = search.others;
  all.insert(all.end(), search.scenes.begin(), search.scenes.end());
  std::ranges::sort(all, {}, [](const auto& file) { return platform::path_text(file.path); });
  for (const auto& [path, cause] : search.errors)
    warnings.push_back(fmt::format("{}: {}", files::shown(path), cause));
  std::vector<GameFile> sounds;
  for (const files::FoundFile& found : all) {
    if (std::error_code error;
        !fs::is_regular_file(found.path, error) || scene::is_saved_sound(found.path))
      continue;
    try {
      add_sounds_of(found, sounds);
    } catch (const InputError& error) {
      warnings.emplace_back(files::read_failure(found.path, error.what()).what());
    }
  }
  return sounds;
}

}  // namespace earshot::naming
