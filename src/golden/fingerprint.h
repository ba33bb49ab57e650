#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "output/scene_renderer.h"
#include "scene/read/read_scene.h"

namespace earshot::golden {

/// What a golden was made from, by which version, and what came out: a NAME.inputs file. Hashes are
/// empty where the file has none, and Earshot 0.1 wrote those of the inputs alone.
struct Fingerprint {
  /// "scene", "sound PATH", "track PATH" or "calls PATH", each with its hash.
  std::vector<std::pair<std::string, std::string>> inputs;
  std::string options;  ///< of those that change the output; empty without any
  std::string version;
  std::string audio;
  std::string trace;
  std::map<std::string, std::string> values;  ///< of the scene; see scene::values_of

  bool operator==(const Fingerprint&) const = default;

  /// Whether it tells more than its inputs.
  [[nodiscard]] bool has_version() const { return !version.empty(); }

  [[nodiscard]] std::string text() const;
};

/// All but the hashes of the outputs. `scene` has its meaning.
Fingerprint fingerprint_of(const scene::Scene& scene, const scene::Overrides& overrides,
                           const output::RendererOptions& performance);

/// The hash of a trace file. Throws InputError.
std::string trace_hash(const std::filesystem::path& path);

/// Empty if the file is missing, or is no fingerprint.
std::optional<Fingerprint> read_fingerprint(const std::filesystem::path& path);

}  // namespace earshot::golden
