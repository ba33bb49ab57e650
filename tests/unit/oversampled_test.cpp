#include <cmath>

#include "math/random.h"
#include "mixer/resampler.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

/// A looping stereo noise at 44.1 kHz, read for an output at 48 kHz.
struct NoiseLoop {
  static constexpr Frame kFrames = 3001;
  static constexpr std::int64_t kKeptBytes = 2 * kFrames * 3 * sizeof(float);

  dsp::Kernels kernels = dsp::best_kernels();
  dsp::SincBank filters;
  std::shared_ptr<mixer::Samples> samples =
      std::make_shared<mixer::Samples>(mixer::Samples{44100, 2, Signal(2 * kFrames)});

  NoiseLoop() {
    Random random(4);
    for (float& sample : samples->planes) sample = static_cast<float>(random.between(-1, 1));
  }

  Signal play(int passes, const mixer::Allowance& allowance) {
    constexpr double kStep = 44100.0 / kRate;
    const auto playlist = std::make_shared<mixer::Playlist>();
    playlist->append(samples);
    mixer::Resampler resampler(kernels, filters, allowance);
    Signal out;
    for (int run = 0; run * dsp::kMaxRun * kStep < passes * kFrames; ++run) {
      const mixer::Position position =
          mixer::Position{}.advanced(std::fmod(run * dsp::kMaxRun * kStep, kFrames));
      for (const int channel : {0, 1}) {
        const float* frames =
            resampler.read_steady({playlist, true}, channel, position, kStep, dsp::kMaxRun);
        out.insert(out.end(), frames, frames + dsp::kMaxRun);
      }
    }
    return out;
  }

  [[nodiscard]] bool is_kept() const {
    return samples->oversampled.find(100, 2 * kFrames - 200) != nullptr;
  }
};

mixer::Allowance allowance_of(std::int64_t bytes) {
  return std::make_shared<mixer::Allowance::element_type>(bytes);
}

TEST_CASE_FIXTURE(NoiseLoop, "a sound that repeats is kept oversampled, which changes no sample") {
  const Signal worked_out = play(5, nullptr);
  CHECK_FALSE(is_kept());
  const mixer::Allowance allowance = allowance_of(kKeptBytes);
  CHECK(play(5, allowance) == worked_out);
  CHECK(is_kept());
  CHECK(*allowance == 0);
  samples.reset();
  CHECK(*allowance == kKeptBytes);
}

TEST_CASE_FIXTURE(NoiseLoop, "a sound is not kept beyond the allowance") {
  const mixer::Allowance allowance = allowance_of(kKeptBytes - 1);
  play(5, allowance);
  CHECK_FALSE(is_kept());
  CHECK(*allowance == kKeptBytes - 1);
}

TEST_CASE_FIXTURE(NoiseLoop, "a sound that is played once takes no memory") {
  const mixer::Allowance allowance = allowance_of(kKeptBytes);
  play(1, allowance);
  CHECK(*allowance == kKeptBytes);
}

}  // namespace
}  // namespace earshot::test
