#pragma once

#include "naming/waveform.h"

namespace earshot::naming {

/// How much a span of a take's sound differs from a game's file. Each member is a sum of squared
/// samples.
struct Difference {
  double energy = 0;    ///< of the take's sound
  double residual = 0;  ///< of the difference between the two
  double noise = 0;     ///< the residual that rounding and resampling may have caused

  Difference& operator+=(const Difference& more);

  /// Whether decoding and converting the file can explain the residual.
  [[nodiscard]] bool is_explained() const;
  /// Whether the sound stands far enough above the noise for a small residual to mean anything.
  [[nodiscard]] bool is_telling() const;
  /// The residual as a share of the energy, by which files are ranked. Residuals below the noise
  /// rank alike, except that an exact match gives 0.
  [[nodiscard]] double error() const;
};

/// Lays a game's file over a sound of a take, and compares their waveforms. The two may differ in
/// rate and channels. The level must be the same, so a quieter copy of a file does not match it.
class Comparison {
 public:
  /// Aligns the file so that it fits `window` of the sound best. The frame of the file that lies on
  /// the window's first is sought within `reach` seconds of `guess`, a time in the file. `noise` is
  /// the sound's `rounding_noise`.
  Comparison(inputs::Sound sound, inputs::Sound file, Span window, double guess, double reach,
             double noise);

  /// False if even the window that was aligned differs so much that the rest is not worth
  /// comparing.
  [[nodiscard]] bool is_promising() const { return is_promising_; }

  [[nodiscard]] Difference over(Span span) const;

  /// The frames of the take's sound on which the file lies. They may reach beyond the sound.
  [[nodiscard]] Span file_span() const;

 private:
  [[nodiscard]] std::vector<float> read_sound(int channel, Span span) const;
  [[nodiscard]] std::vector<float> read_file(int channel, Span span) const;
  void align_to_whole_frames(Span window, Frame reach);
  void align_between_frames(Span window);
  void try_simple_resamplers(Span window);

  inputs::Sound sound_;
  inputs::Sound file_;
  double noise_;
  double step_;    ///< frames of the file for each frame of the sound
  double cutoff_;  ///< Hz, for Reading::low_band
  double offset_;  ///< the place in the file, in its frames, that lies on the sound's frame 0
  Reading reading_;
  bool is_promising_ = false;
};

}  // namespace earshot::naming
