#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audiofile/format.h"
#include "sound/interpolation.h"
#include "spatial/output_format.h"

namespace earshot::scene {

/// A new value for one key of a scene's JSON, as `--set` gives it.
struct Change {
  std::string path;   ///< such as `sources.car.gain`
  std::string value;  ///< JSON, or else bare text
};

/// Values from the caller, such as command-line flags, that replace those in a scene's file.
struct Overrides {
  std::optional<int> rate;  ///< Hz
  std::optional<spatial::Layout> layout;
  std::optional<audiofile::Encoding> encoding;
  std::optional<double> duration;  ///< seconds
  std::optional<sound::Interpolation> resampler;
  std::string hrtf;           ///< a SOFA file, relative to the current folder; empty for none
  bool keep_meaning = false;  ///< whether to fill Scene::meaning and Scene::values
  std::vector<Change> changes{};
  /// Whether a source may lack a sound, or name one that is not defined, as when only its impulse
  /// response is wanted. It then plays an impulse.
  bool sounds_are_optional = false;
  /// Whether a take's sound that has a `set` and never plays is only warned of, and not refused.
  bool allows_unplayed_tuning = false;

  /// Whether any key of the scene's `output` is replaced, other than through `changes`.
  [[nodiscard]] bool changes_output() const {
    return rate || layout || encoding || duration || resampler || !hrtf.empty();
  }
};

}  // namespace earshot::scene
