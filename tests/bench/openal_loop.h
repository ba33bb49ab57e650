#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "bench/crowd.h"
#include "bench/measure.h"
#include "foreign/foreign_effects.h"

namespace earshot::bench {

/// A minimal program that plays a crowd on a library's loopback device, and moves every source in
/// one deferred update each `period` frames. Several may exist at once.
class OpenAlLoop {
 public:
  OpenAlLoop(const Crowd& crowd, const foreign::OpenAlLibrary& loaded, int period);
  ~OpenAlLoop();
  OpenAlLoop(const OpenAlLoop&) = delete;
  OpenAlLoop& operator=(const OpenAlLoop&) = delete;

  /// Returns the time that it took, for exactly that much sound.
  double play(double seconds, Timer timer = processor_seconds_of);

  const foreign::OpenAlLibrary& library;

 private:
  /// Its angle is a complex number that is turned, so the loop calls no sine.
  struct Mover {
    Crowd::Orbit orbit;
    std::complex<double> angle;
    std::complex<double> turn;
  };

  void fill_buffers();
  void move_sources();

  // NOLINTBEGIN(readability-identifier-naming): OpenAL's names
  EARSHOT_LOADED(alDeferUpdatesSOFT);
  EARSHOT_LOADED(alProcessUpdatesSOFT);
  EARSHOT_LOADED(alcGetCurrentContext);
  EARSHOT_LOADED(alcMakeContextCurrent);
  // NOLINTEND(readability-identifier-naming)

  int period_;
  foreign::ForeignDevice al_;
  ALCcontext* context_ = alcGetCurrentContext();
  std::optional<foreign::ForeignEffects> efx_;
  std::vector<ALuint> buffers_;
  std::vector<ALuint> sources_;
  std::vector<Mover> movers_;
};

}  // namespace earshot::bench
