#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "golden/audio_diff.h"
#include "golden/excerpts.h"
#include "golden/trace_diff.h"

namespace earshot::golden {

/// The outcome of verifying one scene, or of comparing its golden with an earlier one. A golden is
/// a scene's stored render.
struct Result {
  enum class Status {
    passed,
    updated,
    failed,
    error,    ///< the scene cannot be played
    skipped,  ///< another OpenAL library lacks what the scene needs
    // These say how a golden differs from an earlier one.
    unchanged,
    changed,
    added,
    removed,
  };

  std::filesystem::path scene;
  Status status = Status::passed;
  std::vector<std::string> findings;    ///< why it failed, the most useful first; or what changed
  std::string warnings;                 ///< as lines of text
  std::string cause;                    ///< why the golden differs, if it does; see Blame
  std::optional<AudioDiff> audio;       ///< how the two sounds differ, if they were compared
  std::optional<Excerpt> excerpt;       ///< a stretch of both sounds, for a report
  std::vector<SourceDiff> sources;      ///< the first few that differ; only with excerpts
  std::vector<scene::Input> inputs;     ///< the files that the scene names
  std::vector<std::string> notes{};     ///< for a good result: what the pass does not prove
  std::optional<SourceDiff> channel{};  ///< in place of an excerpt, if only levels are stored

  [[nodiscard]] bool is_good() const { return status != Status::failed && status != Status::error; }

  /// Whether nothing differs and nothing was done.
  [[nodiscard]] bool is_uneventful() const {
    return status == Status::passed || status == Status::unchanged;
  }
};

}  // namespace earshot::golden
