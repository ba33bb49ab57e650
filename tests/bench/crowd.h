#pragma once

#include <string>

#include "scene/scene.h"

namespace earshot::bench {

/// Looping mono sources from sixteen 2 s noise buffers at 44.1 kHz, on off-centre orbits of 3 to
/// 19 m and 4 to 10 s, with Doppler, to 48 kHz.
struct Crowd {
  static constexpr double kGainHf = 0.5;
  static constexpr int kBufferRate = 44100;
  static constexpr int kRate = 48000;

  struct Orbit {
    double x, z, radius, period, phase;
  };

  int sources = 256;
  double seconds = 10;
  spatial::Layout layout = spatial::Layout::stereo;
  sound::Interpolation resampler = sound::Interpolation::sinc;
  bool delay = false;
  /// For each source, at its own times: a gain, a pitch, a seek and a restart in turn.
  int events_a_second = 0;
  /// In a game, each source has a sound of its own, at a pitch from 0.7 to 1.5.
  bool is_game = false;
  /// Whether each is low-passed, and sent to one reverb.
  bool has_effects = false;
  spatial::Binaural binaural = spatial::Binaural::fitted;
  double gain = 1;

  [[nodiscard]] int buffers() const { return is_game ? sources : 16; }
  [[nodiscard]] double pitch_of(int source) const {
    return is_game ? 0.7 + 0.8 * source / (sources - 1) : 1;
  }

  static Orbit orbit_of(int source) {
    return {source % 5 - 1.5, source % 3 - 0.75, 3.0 + source % 17, 4.0 + source % 7,
            source * 137.5};
  }

  [[nodiscard]] std::string scene() const;

  /// For one frame of one source, if a second of sound took `elapsed` seconds.
  [[nodiscard]] double nanoseconds(double elapsed) const { return elapsed * 1e9 / sources / kRate; }
};

}  // namespace earshot::bench
