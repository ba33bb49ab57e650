#include <cmath>

#include "math/random.h"
#include "sound/resampler.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

/// A looping stereo noise at 44.1 kHz, read for an output at 48 kHz.
struct NoiseLoop {
  static constexpr Frame kFrames = 3001;
  static constexpr std::int64_t kKeptBytes = 2 * kFrames * 3 * sizeof(float);

  dsp::Kernels kernels = dsp::current_kernels();
  dsp::SincBank filters;
  std::shared_ptr<sound::Samples> samples =
      std::make_shared<sound::Samples>(sound::Samples{44100, 2, Signal(2 * kFrames)});

  NoiseLoop() {
    Random random(4);
    for (float& sample : samples->planes) sample = static_cast<float>(random.between(-1, 1));
  }

  Signal play(int passes, const std::shared_ptr<sound::CacheBudget>& budget) {
    constexpr double kStep = 44100.0 / kRate;
    const auto playlist = std::make_shared<sound::Playlist>();
    playlist->append(samples);
    sound::Resampler resampler(kernels, filters, budget);
    Signal out;
    for (int run = 0; run * dsp::kMaxRun * kStep < passes * kFrames; ++run) {
      const sound::Position position =
          sound::Position{}.advanced(std::fmod(run * dsp::kMaxRun * kStep, kFrames));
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

std::shared_ptr<sound::CacheBudget> budget_of(std::int64_t bytes) {
  auto budget = std::make_shared<sound::CacheBudget>();
  budget->bytes = bytes;
  return budget;
}

TEST_CASE_FIXTURE(NoiseLoop, "a sound that repeats is kept oversampled, which changes no sample") {
  const Signal worked_out = play(8, nullptr);
  CHECK_FALSE(is_kept());
  const auto budget = budget_of(kKeptBytes);
  CHECK(play(8, budget) == worked_out);
  CHECK(is_kept());
  CHECK(budget->bytes == 0);
  samples.reset();
  CHECK(budget->bytes == kKeptBytes);
}

TEST_CASE_FIXTURE(NoiseLoop, "a sound is not kept beyond the budget") {
  const auto budget = budget_of(kKeptBytes - 1);
  play(8, budget);
  CHECK_FALSE(is_kept());
  CHECK(budget->bytes == kKeptBytes - 1);
}

TEST_CASE_FIXTURE(NoiseLoop, "a sound that is played three times takes no memory") {
  const auto budget = budget_of(kKeptBytes);
  play(3, budget);
  CHECK(budget->bytes == kKeptBytes);
}

TEST_CASE_FIXTURE(NoiseLoop,
                  "a mixer that may not allocate keeps only a sound with reserved room") {
  const auto budget = budget_of(kKeptBytes);
  budget->may_allocate = false;
  const Signal worked_out = play(8, budget);
  CHECK_FALSE(is_kept());
  samples->oversampled.reserve(2 * kFrames);
  CHECK(play(8, budget) == worked_out);
  CHECK(is_kept());
}

}  // namespace
}  // namespace earshot::test
