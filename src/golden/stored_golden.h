#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "golden/fingerprint.h"
#include "golden/golden_files.h"
#include "golden/levels.h"

namespace earshot::golden {

/// A golden as it lies on disk. A golden is a scene's stored render, and its fingerprint has the
/// hashes of that render's inputs and files. Its `store` says whether it keeps the audio or only
/// the audio's levels. That may differ from what the scene asks for.
struct StoredGolden {
  GoldenFiles files;
  std::optional<Fingerprint> fingerprint;
  scene::Store store = scene::Store::audio;

  /// The file that holds the sound: the audio, or its levels.
  [[nodiscard]] const std::filesystem::path& sound() const { return files.sound(store); }

  /// Whether there is a golden at all. A WAV file alone is none, as `render` may have written it.
  [[nodiscard]] bool exists() const;

  /// The SHA-256 of the audio, which is known even if that is not stored. Throws InputError.
  [[nodiscard]] std::string audio_hash() const;

  /// The stored levels, or those of the stored audio. Throws InputError.
  [[nodiscard]] Levels levels(const Cancellation& cancellation) const;
};

/// Looks at the golden beside a scene file, which need not exist. If the files do not show which
/// store the golden has, it is taken to have `assumed`.
StoredGolden find_golden(const std::filesystem::path& scene, scene::Store assumed);

/// Whether a file is a NAME.levels file of any format.
bool is_levels_file(const std::filesystem::path& path);

/// The SHA-256 of the file that a Git LFS pointer stands for. Empty if `path` is no such pointer.
std::optional<std::string> lfs_hash(const std::filesystem::path& path);

/// The hash that a fingerprint would have of one of a golden's files, even if only its Git LFS
/// pointer is there. Empty if the file cannot be read.
std::string content_hash(const std::filesystem::path& path);

/// The finding for a golden that has one store, while its scene asks for the other.
std::string describe_other_store(scene::Store stored, scene::Store wanted);

/// The finding for a file of a golden that is not there.
std::string describe_missing(const std::filesystem::path& file);

}  // namespace earshot::golden
