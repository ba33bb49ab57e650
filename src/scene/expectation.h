#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "al/attributes.h"
#include "math/frame.h"
#include "scene/diagnostics.h"
#include "text/words.h"

/// What a scene tells `earshot verify` to check. None of it changes the sound.
namespace earshot::scene {

/// One value from a scene's `expect`: a trace column or the state of a source or a sound at an
/// instant, the level of the output over a window of time, or a sound's attenuation: the gain that
/// the settings of its plays give at a distance.
struct Expectation {
  enum class Kind { column, state, rms_db, peak_db, attenuation };

  Kind kind = Kind::column;
  Location location;
  Frame frame = 0;             ///< the instant, or where a level's window begins
  std::optional<Frame> end;    ///< of the window; the end of the output if empty
  int source = 0;              ///< for a column or a state: an index into Scene::sources
  int column = 0;              ///< an index into kTraceColumns
  std::optional<int> channel;  ///< for a level; all channels together if empty
  al::SourceState state = al::SourceState::initial;
  double stated = 0;  ///< for a column or an attenuation: the value that the entry gives
  double value = 0;   ///< the middle of the range that passes
  double within = 0;  ///< the largest difference from `value` that passes, in the same unit
  /// The name in the entry's `sound`, which takes the place of `source`; empty if there is none.
  std::string sound_name{};
  std::vector<int> sounds{};  ///< what that name stands for, as indices into Scene::sounds
  double distance = 0;        ///< for an attenuation

  /// Whether the value comes from a trace, which another OpenAL library does not give.
  [[nodiscard]] bool needs_trace() const {
    return kind == Kind::column || kind == Kind::attenuation;
  }
};

/// How far a render may differ from its golden file. With neither limit, the samples must be equal.
struct Tolerance {
  std::optional<double> peak_db;    ///< the peak of the difference, in dBFS
  std::optional<double> levels_db;  ///< the difference in level over any 20 ms

  [[nodiscard]] bool is_exact() const { return !peak_db && !levels_db; }
};

/// What a golden file (a scene's approved render) keeps of its sound: a WAV file, or only that
/// file's hash and levels.
enum class Store { audio, levels };

inline constexpr auto kStores = std::to_array<text::Named<Store>>({
    {"audio", Store::audio},
    {"levels", Store::levels},
});

}  // namespace earshot::scene
