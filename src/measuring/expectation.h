#pragma once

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
  Course course;
  /// Reflections and effects do not follow the direct sound's gain. A source that has them is
  /// rendered as it is, `course` has a gain of 1, and this is its real course.
  std::optional<Course> reverberant_course;
  std::vector<float> gain_powers;  ///< the square of the gain of `course`, at each step
};

/// What a recording of a scene should hold.
struct Expectation {
  std::vector<ExpectedSource> sources;  ///< those that make a sound
  Spectrogram mix;                      ///< the sum of their powers
  bool has_flat_tops = false;           ///< whether a sound looks clipped as it is
};

/// Renders each source alone. Frequencies above `top` Hz are left out.
Expectation expect(const preflight::PreparedScene& prepared, double top,
                   const output::RendererOptions& options);

/// The whole scene as if it were one source, for when its sources cannot be told apart.
ExpectedSource expect_whole(const preflight::PreparedScene& prepared, double top,
                            const output::RendererOptions& options);

}  // namespace earshot::measuring
