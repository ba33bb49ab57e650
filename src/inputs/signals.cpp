#include "inputs/signals.h"

#include <cmath>

#include "inputs/paged_sound.h"
#include "math/portable.h"
#include "math/random.h"
#include "simd/vectorized.h"
#include "sound/blank_planes.h"

namespace earshot::inputs {
namespace {

/// The sweep's phase at `frame`, in cycles: the integral of its frequency.
double sweep_turns(const Signal& sweep, double frame) {
  const double seconds = frame / sweep.rate;
  const double share = frame / static_cast<double>(sweep.frames);
  if (!sweep.logarithmic || sweep.frequency == sweep.end_frequency || frame == 0) {
    return seconds * (sweep.frequency + (sweep.end_frequency - sweep.frequency) * share / 2);
  }
  const double growth = portable::log(sweep.end_frequency / sweep.frequency) * share;
  return seconds * sweep.frequency * portable::expm1(growth) / growth;
}

/// One sample of any shape but noise, at an amplitude of 1.
double sample_at(const Signal& signal, Frame frame) {
  const auto index = static_cast<double>(frame);
  switch (signal.shape) {
    case Signal::Shape::sine:
      return portable::sincos_turns(signal.frequency * index / signal.rate).sin;
    case Signal::Shape::sweep: return portable::sincos_turns(sweep_turns(signal, index)).sin;
    case Signal::Shape::impulse: return frame == 0 ? 1 : 0;
    case Signal::Shape::silence: return 0;
    default: break;
  }
  return 1;  // Shape::constant
}

}  // namespace

void generate(const Signal& signal, Frame first, std::span<float> out) {
  if (signal.shape == Signal::Shape::noise) {
    return simd::vectorized([&] {
      Random random = Random(signal.seed).skipped(first);
      const double amplitude = signal.amplitude;
      for (float& sample : out) sample = static_cast<float>(amplitude * random.between(-1, 1));
    });
  }
  for (float& sample : out)
    sample = static_cast<float>(signal.amplitude * sample_at(signal, first++));
}

std::shared_ptr<const sound::Samples> sound_of(const Signal& signal) {
  sound::Samples sound{signal.rate};
  // A file's sound is held whole up to kMostSamplesHeld. A signal is cheap to generate again at any
  // frame, so its limit is lower.
  if (signal.frames > kMostSamplesHeld / 8) {
    sound.store = paged_sound(signal.frames, 1, [signal](Frame first, std::span<float> out) {
      generate(signal, first, out);
    });
  } else {
    sound.planes = sound::blank_planes(signal.frames);
    generate(signal, 0, sound.planes);
  }
  return std::make_shared<sound::Samples>(std::move(sound));
}

}  // namespace earshot::inputs
