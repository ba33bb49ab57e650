#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "errors/cancellation.h"
#include "scene/scene.h"
#include "text/json_writer.h"

namespace earshot::golden {

/// Windows in which both sounds are quieter than this, in dBFS, are left out when levels are
/// compared.
inline constexpr double kQuietestDb = -70;
/// The level that stands for silence, so that differences stay finite.
inline constexpr double kSilenceDb = -400;

/// The frames in a window of 20 ms, over which a level is measured.
inline Frame level_window(int rate) { return std::max(1, (rate + 25) / 50); }

/// The RMS level in dBFS of a window whose squared samples sum to `energy`.
double window_level_db(double energy, Frame window);

struct AudioShape {
  int rate = 0;
  int channels = 0;
  Frame frames = 0;
};

/// How one audio file differs from another, sample by sample and in level. The shorter file counts
/// as ending in silence. Errors and peaks are linear amplitudes, where 1 is full scale.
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

    /// Replaces `worst` with this level, if this one is loud enough to compare and differs more.
    void keep_if_worse(std::optional<Level>& worst) const {
      if (std::max(expected_db, actual_db) > kQuietestDb &&
          (!worst || difference_db() > worst->difference_db()))
        worst = *this;
    }
  };

  AudioShape expected;
  AudioShape actual;
  std::optional<std::string> damage;  ///< a sentence if either file is truncated
  std::optional<Sample> first;        ///< the first sample that differs
  double peak_error = 0;
  Frame peak_frame = 0;  ///< where the peak error is
  double rms_error = 0;
  double expected_peak = 0;
  /// The window whose levels differ most, among those where either file is above -70 dBFS. Empty if
  /// there is no such window.
  std::optional<Level> worst_level;
  std::string pattern;  ///< names a pure level change, time shift or channel swap; else empty
  // If only the levels and a hash of the expected sound were stored (see levels.h), `hashes_differ`
  // and `first_level` take the place of `first`, `peak_error` and `rms_error`.
  bool hashes_differ = false;
  std::optional<Level> first_level;  ///< the first window whose levels differ

  /// Whether the samples could be compared at all.
  [[nodiscard]] bool is_comparable() const {
    return expected.rate == actual.rate && expected.channels == actual.channels;
  }

  /// Whether the files have the same rate, channels and length, and no error above the tolerance.
  [[nodiscard]] bool is_within(const scene::Tolerance& tolerance) const;

  /// For files that are within the tolerance: a sentence if the match proves nothing, because there
  /// was too little sound to compare.
  [[nodiscard]] std::optional<std::string> why_inconclusive(
      const scene::Tolerance& tolerance) const;

  /// A sentence about `worst_level`; empty if no window was loud enough to compare.
  [[nodiscard]] std::optional<std::string> describe_levels() const;

  /// The difference, as sentences for the user; empty if there is no difference.
  [[nodiscard]] std::vector<std::string> describe() const;

  /// Adds the difference to the JSON object that is open in `json`.
  void write_members(text::JsonWriter& json) const;
};

/// Compares two audio files in constant memory. Throws InputError if either cannot be read.
AudioDiff compare_audio(const std::filesystem::path& expected, const std::filesystem::path& actual,
                        const Cancellation& cancellation = kNeverCancelled);

}  // namespace earshot::golden
