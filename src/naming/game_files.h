#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "inputs/sound_file.h"
#include "naming/zip.h"

/// Finds a game's sound files, in folders and in zip archives.
namespace earshot::naming {

struct GameFile {
  std::filesystem::path path;         ///< of the file, or of its archive
  std::optional<ZipMember> member{};  ///< if the file is in an archive
  /// The path within the folder that was searched, or within the archive.
  std::filesystem::path relative{};

  /// For messages. An archive is shown as if it were a folder.
  [[nodiscard]] std::string shown() const;
  /// Whether every decoder gives the same frames, as far as the extension tells.
  [[nodiscard]] bool is_lossless() const;
  /// Throws InputError, which names the file.
  [[nodiscard]] inputs::Sound decode() const;
};

/// The sound files among `places`, which are folders, archives and files, in the order of their
/// paths. A file with no extension counts if it begins like a sound file. The sounds of takes are
/// left out. Adds to `warnings` what could not be searched, and throws InputError for a place that
/// does not exist.
std::vector<GameFile> find_game_files(const std::vector<std::string>& places,
                                      std::vector<std::string>& warnings);

}  // namespace earshot::naming
