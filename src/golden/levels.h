#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "golden/audio_diff.h"

namespace earshot::golden {

/// How the first line of a NAME.levels file begins. The number of the format follows.
inline constexpr std::string_view kLevelsSignature = "earshot-levels ";

/// The contents of a NAME.levels file: a hash of some audio, and the RMS level of each channel in
/// each window of 20 ms. A golden is a scene's stored render. With `"store": "levels"`, it keeps
/// this file in place of its audio.
struct Levels {
  AudioShape shape;
  std::string audio_hash;  ///< the SHA-256 of the WAV file that was measured
  /// In dBFS, rounded to 0.001 dB as in the file. The channels of a window lie side by side.
  std::vector<double> decibels;

  [[nodiscard]] Frame windows() const { return std::ssize(decibels) / shape.channels; }

  /// In seconds.
  [[nodiscard]] double start_of(Frame window) const {
    return static_cast<double>(window * level_window(shape.rate)) / shape.rate;
  }

  /// A window after the end is silent.
  [[nodiscard]] double at(Frame window, int channel) const {
    return window < windows() ? decibels[window * shape.channels + channel] : kSilenceDb;
  }

  /// The text of the file; docs/golden.md describes the format.
  [[nodiscard]] std::string text() const;
};

/// Throws InputError if the audio file cannot be read or is cut short.
Levels measure_levels(const std::filesystem::path& audio, const Cancellation& cancellation);

/// Reads a NAME.levels file, with any line ends. Throws InputError if it is damaged, or has a
/// format of a later version.
Levels read_levels(const std::filesystem::path& path);

/// Fills in what levels can tell: the shapes, and the first and worst windows that differ.
AudioDiff compare_levels(const Levels& expected, const Levels& actual);

}  // namespace earshot::golden
