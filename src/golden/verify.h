#pragma once

#include "golden/audio_diff.h"
#include "golden/trace_diff.h"
#include "output/render_files.h"

namespace earshot::golden {

struct VerifyOptions {
  scene::Overrides overrides;
  output::RendererOptions performance;
  scene::Tolerance tolerance;  ///< unless exact, it takes the place of a scene's own
  bool update = false;
  bool keep_excerpts = false;
};

/// The same stretch of both files, around their first difference, interleaved.
struct Excerpt {
  Frame first = 0;
  std::vector<float> expected;
  std::vector<float> actual;
};

struct Result {
  enum class Status {
    passed,
    updated,
    failed,
    error
  };  ///< `error` is a scene that cannot be played

  std::filesystem::path scene;
  Status status = Status::passed;
  std::vector<std::string> findings;  ///< why it failed, the most useful first; or what was done
  std::string warnings;               ///< lines
  std::string cause;                  ///< see Blame; empty unless the golden differs
  std::optional<AudioDiff> audio;
  std::optional<Excerpt> excerpt;
  std::vector<SourceDiff> sources;   ///< the first few that differ; only with excerpts
  std::vector<scene::Input> inputs;  ///< the files that the scene names
  std::vector<std::string> notes{};  ///< for one that is good: what its passing does not show

  [[nodiscard]] bool is_good() const {
    return status == Status::passed || status == Status::updated;
  }
};

/// Renders NAME.json and holds it against NAME.wav, NAME.trace.csv and its own `expect` entries.
/// Throws OutputError if a file cannot be written, and whatever `progress` throws; then no file of
/// the golden has changed.
Result verify_scene(const std::filesystem::path& file, const VerifyOptions& options,
                    inputs::SoundLibrary& library, const output::Progress& progress);

}  // namespace earshot::golden
