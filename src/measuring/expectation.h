#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measuring/course.h"
#include "measuring/spectrogram.h"
#include "output/scene_renderer.h"

namespace earshot::measuring {

/// What one source should add to a recording of its scene. Time is counted in steps of 20 ms. The
/// source's power at a step is `sound`, times the square of the gain that `course` gives. A Course
/// is a source's place and settings at each step. The sound and the gain are kept apart so that
/// other gains can be tried, even where the scene's gain is 0.
struct ExpectedSource {
  std::string name;
  Spectrogram sound;
  /// Some sources' gains cannot be kept apart: those of a reverberant source, of a click that falls
  /// between two steps, and of overlapping plays with different gains. For these, `sound` includes
  /// the scene's gains, and `course` has a gain of 1 throughout.
  Course course;
  /// The real course of a source in a room or with an effect, whose reflections and effects do not
  /// follow the direct sound's gain. It serves only to say where an error lies.
  std::optional<Course> reverberant_course;
  std::vector<float> gain_powers;  ///< the square of the gain of `course`, at each step
};

/// What a recording of a scene should contain.
struct Expectation {
  std::vector<ExpectedSource> sources;  ///< those that make a sound
  Spectrogram mix;                      ///< the sum of their powers
  bool is_ever_flat = false;            ///< whether any source's waveform has a flat stretch
};

/// Renders each source alone. Frequencies above `top` Hz are left out.
Expectation expect(const preflight::PreparedScene& prepared, double top,
                   const output::RendererOptions& options);

/// The whole scene as if it were one source, for when its sources cannot be told apart.
ExpectedSource expect_whole(const preflight::PreparedScene& prepared, double top,
                            const output::RendererOptions& options);

}  // namespace earshot::measuring
