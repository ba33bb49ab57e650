#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "output/scene_renderer.h"
#include "scene/read/read_scene.h"

namespace earshot::golden {

/// A golden is a stored render that later renders of its scene must match. This is the contents of
/// a golden's NAME.inputs file: hashes of what the golden was made from and of what came out, and
/// the version of Earshot that made it. When the golden fails, these tell what has changed. A
/// member is empty if the file lacks it; Earshot 0.1 wrote only `inputs`.
struct Fingerprint {
  /// "scene", "sound PATH", "track PATH" or "calls PATH", each with its hash.
  std::vector<std::pair<std::string, std::string>> inputs;
  std::string options;  ///< a hash of the flags that change the output; empty without any
  std::string version;
  std::string audio;   ///< the hash of the audio file, if that is stored
  std::string levels;  ///< the `text_hash` of the levels file, if that is stored
  std::string trace;   ///< the `text_hash` of the trace
  std::map<std::string, std::string> values;  ///< the scene's values, as JSON text by path

  bool operator==(const Fingerprint&) const = default;

  /// False for a file of Earshot 0.1, which also has no hashes of the outputs.
  [[nodiscard]] bool has_version() const { return !version.empty(); }

  /// The version of Earshot, for a message.
  [[nodiscard]] std::string shown_version() const;

  [[nodiscard]] std::string text() const;
};

/// The fingerprint of a run, without the hashes of the outputs. The scene must have been read with
/// Overrides::keep_meaning.
Fingerprint fingerprint_of(const scene::Scene& scene, const scene::Overrides& overrides,
                           const output::RendererOptions& rendering);

/// The hash of a trace or a levels file, whatever its encoding and line ends. Throws InputError.
std::string text_hash(const std::filesystem::path& path);

/// Empty if the file is missing, or is no fingerprint.
std::optional<Fingerprint> read_fingerprint(const std::filesystem::path& path);

}  // namespace earshot::golden
