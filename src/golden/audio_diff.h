#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "scene/scene.h"

namespace earshot::golden {

struct AudioShape {
  int rate = 0;
  int channels = 0;
  Frame frames = 0;
};

/// How one audio file differs from another. The shorter counts as ending in silence.
struct AudioDiff {
  struct Sample {
    Frame frame;
    int channel;
    double expected;
    double actual;
  };

  /// One channel's RMS over 20 ms.
  struct Level {
    Frame frame = 0;
    int channel = 0;
    double expected_db = 0;
    double actual_db = 0;

    [[nodiscard]] double difference_db() const { return std::abs(actual_db - expected_db); }
  };

  AudioShape expected;
  AudioShape actual;
  std::optional<std::string> damage;  ///< a sentence if either file is truncated
  std::optional<Sample> first;        ///< the first that differs
  double peak_error = 0;
  Frame peak_frame = 0;
  double rms_error = 0;
  double expected_peak = 0;
  /// Of the windows where either file is above -70 dBFS; empty if there is none.
  std::optional<Level> worst_level;
  std::string pattern;  ///< a sentence if it is a pure level change, time shift or channel swap

  /// Whether the samples could be compared at all.
  [[nodiscard]] bool is_comparable() const {
    return expected.rate == actual.rate && expected.channels == actual.channels;
  }

  /// Whether the files have one shape, and no error above the tolerance.
  [[nodiscard]] bool is_within(const scene::Tolerance& tolerance) const;

  /// For files that are within the tolerance: a sentence if that shows nothing, because there was
  /// too little sound to compare.
  [[nodiscard]] std::optional<std::string> why_inconclusive(
      const scene::Tolerance& tolerance) const;

  /// The worst difference of levels in a sentence; none if no window was loud enough.
  [[nodiscard]] std::optional<std::string> describe_levels() const;

  /// The difference in sentences; none if there is none.
  [[nodiscard]] std::vector<std::string> describe() const;

  /// Members of a JSON object, without the braces.
  [[nodiscard]] std::string json_members() const;
};

/// Streams both files. Throws InputError if either cannot be read.
AudioDiff compare_audio(const std::filesystem::path& expected, const std::filesystem::path& actual);

}  // namespace earshot::golden
