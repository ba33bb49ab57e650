#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measuring/course.h"
#include "measuring/spectrogram.h"
#include "output/scene_renderer.h"

namespace earshot::measuring {

/// What one source should add to a recording: `sound`, times the square of the gain of `course`.
/// The two are apart so that other gains can be tried, even where the scene's gain is 0.
struct ExpectedSource {
  std::string name;
  Spectrogram sound;
  /// If the source's gain cannot be kept apart from its sound, `sound` is rendered with the scene's
  /// gains in it, and this is `Course()`, which has a gain of 1. That is so for a reverberant
  /// source, for a click that falls between two steps, and for overlapping plays of different
  /// gains.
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
  bool is_ever_flat = false;            ///< as in SampleSurvey, of any source
};

/// Renders each source alone. Frequencies above `top` Hz are left out.
Expectation expect(const preflight::PreparedScene& prepared, double top,
                   const output::RendererOptions& options);

/// The whole scene as if it were one source, for when its sources cannot be told apart.
ExpectedSource expect_whole(const preflight::PreparedScene& prepared, double top,
                            const output::RendererOptions& options);

}  // namespace earshot::measuring
