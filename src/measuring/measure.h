#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fitting/fit.h"
#include "inputs/input.h"
#include "measuring/explanation.h"
#include "output/scene_renderer.h"

/// Compares a recording from any audio engine with a scene. Engines differ in resampling, Doppler
/// shift and panning, so only levels are compared, never waveforms. Levels are taken in steps of 20
/// ms. The stages are:
///
///  1. expectation: render each source at a gain of 1, and follow its place and settings.
///  2. alignment: find the recording's latency and drift.
///  3. noise, readings: read each source's gain, at the times and in the bands that are its own.
///  4. comparison: compare those readings with the scene's gains.
///  5. explanation, tuner: find the fewest changed settings that would give those readings.
///  6. verdict, wording: decide whether each source passes, and say so in the user's terms.
namespace earshot::measuring {

/// A source can be read only while it is apart: while no other source covers it in its bands. If
/// any source is apart for less than this share of its time, the sum of all sources is compared
/// too, so that the rest of that time does not go unchecked.
inline constexpr double kEnoughShareApart = 0.8;

struct MeasureOptions {
  double within_db = kUsualWithinDb;  ///< the greatest error that passes
  bool is_absolute = false;           ///< if so, a constant level is an error like any other
  output::RendererOptions renderer;
};

/// What a recording shows of one source.
struct SourceResult {
  std::string name;  ///< empty for the sum of sources that cannot be told apart
  bool passes = false;
  GainSettings settings;  ///< the scene's, when the source is first heard
  /// The readings against the scene's gains, in order of time. Empty if the source's sound is not
  /// in the recording at all.
  std::vector<Deviation> deviations;
  Deviation worst;
  double lag_seconds = 0;  ///< see Guess::lag
  /// For a source that fails: the changes that would explain it, with the likeliest first.
  std::vector<Guess> explanations;
  /// The OpenAL settings that are closest to the recording. Empty if the recording cannot show
  /// them.
  std::optional<fitting::Fit> fit;
  /// Whether changes of settings were looked for. They are not for a sum of sources, a reverberant
  /// source, or a click that falls between two steps.
  bool can_name_settings = false;
  bool is_recorded = true;      ///< as in Readings
  bool is_reverberant = false;  ///< whether reflections or effects are in its levels
  double share_apart = 1;       ///< as in Readings
  double scatter_db = 0;        ///< as in Readings
};

struct Measurement {
  Clock clock;
  double level_db = 0;  ///< how much louder the recording is than the scene, throughout
  bool is_absolute = false;
  bool scene_has_limiter = false;
  std::vector<SourceResult> sources;
  std::vector<std::string> inseparable;   ///< the sources that others cover at all times
  std::optional<SourceResult> together;   ///< the whole mix; see kEnoughShareApart
  double missing_seconds = 0;             ///< of the scene's sound, before or after the recording
  std::optional<std::string> truncation;  ///< a warning, if the recording's file is damaged

  [[nodiscard]] bool passes() const;
};

/// `input` is the recording. Throws InputError if it is unreadable, silent, clipped, too short, at
/// the wrong speed or of something else, or if the scene makes no sound.
Measurement measure(const preflight::PreparedScene& prepared, const inputs::Input& input,
                    const MeasureOptions& options);

}  // namespace earshot::measuring
