#pragma once

#include "golden/audio_diff.h"
#include "golden/trace_diff.h"
#include "output/render_files.h"

namespace earshot::golden {

/// How `verify_scene` renders and compares.
struct VerifyOptions {
  scene::Overrides overrides;
  output::RendererOptions performance;
  scene::Tolerance tolerance;  ///< replaces a scene's own tolerance, unless it is exact
  bool update = false;         ///< whether to rewrite a golden that differs
  bool keep_excerpts = false;  ///< whether a Result gets the audio and gains for a report
};

/// The same stretch of the golden's audio and of the new render, around their first difference.
/// Samples are interleaved.
struct Excerpt {
  Frame first = 0;  ///< the excerpt's first frame in the files
  std::vector<float> expected;
  std::vector<float> actual;
};

/// The outcome of verifying one scene.
struct Result {
  enum class Status {
    passed,
    updated,
    failed,
    error,  ///< the scene cannot be played
  };

  std::filesystem::path scene;
  Status status = Status::passed;
  std::vector<std::string> findings;  ///< why it failed, the most useful first; or what was done
  std::string warnings;               ///< lines
  std::string cause;                  ///< see Blame; empty unless the golden differs
  std::optional<AudioDiff> audio;
  std::optional<Excerpt> excerpt;
  std::vector<SourceDiff> sources;   ///< the first few that differ; only with excerpts
  std::vector<scene::Input> inputs;  ///< the files that the scene names
  std::vector<std::string> notes{};  ///< for a good result: what the pass does not prove

  [[nodiscard]] bool is_good() const {
    return status == Status::passed || status == Status::updated;
  }
};

/// Renders NAME.json, compares the render with its golden (the stored NAME.wav and NAME.trace.csv),
/// and checks the scene's `expect` entries. Throws OutputError if a file cannot be written, and
/// Cancelled if that is requested through the options. In both cases no file of the golden has
/// changed.
Result verify_scene(const std::filesystem::path& file, const VerifyOptions& options,
                    inputs::SoundLibrary& library, const output::Progress& progress);

}  // namespace earshot::golden
