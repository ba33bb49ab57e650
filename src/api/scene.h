#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "api/findings.h"
#include "preflight/prepared_scene.h"
#include "scene/groups.h"
#include "scene/part.h"
#include "scene/selection.h"

/// A loaded scene, with its description in the form that the C API hands out.
struct EarshotScene {
  EarshotScene(earshot::preflight::PreparedScene loaded, const earshot::scene::Diagnostics& found,
               const EarshotOptions& options, double found_gain);

  /// Returns a stem, which is a copy of the scene with only some of its sources or sounds. Several
  /// threads may call this at once.
  [[nodiscard]] earshot::preflight::PreparedScene stem(const earshot::scene::Group& group) const;

  std::shared_ptr<const earshot::preflight::PreparedScene> prepared;  ///< renderers share it
  EarshotFindings findings;
  earshot::scene::Selection selection;
  double gain;         ///< brings the mix to the level that the options asked for
  bool may_overload;   ///< whether that level is a loudness, with no limit on the peak
  std::string labels;  ///< as JSON
  /// For each source, or for each sound of a take, the index of its member of `labels`, or -1.
  std::vector<std::int32_t> label_indices;
  std::vector<EarshotSource> sources;
  std::vector<earshot::scene::Group> stems;
  /// For each of the scene's sounds, the index of its stem, or -1. Empty unless stems are by sound.
  std::vector<int> stems_by_sound;

 private:
  // `sources` points into these two.
  std::vector<std::string> labels_;            ///< each source's, as JSON
  std::vector<earshot::scene::Group> groups_;  ///< unlike `stems`, these hold every source
  // The PartMaker, which makes the stems, copies the whole scene. So it is built once, and only
  // when a stem is asked for.
  mutable std::once_flag part_maker_made_;
  mutable std::optional<earshot::scene::PartMaker> part_maker_;
};
