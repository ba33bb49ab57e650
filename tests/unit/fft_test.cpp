#include "dsp/fft.h"

#include "math/random.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

TEST_CASE("the transform is the discrete Fourier sum, and its inverse undoes it") {
  Random random(3);
  for (const int size : {2, 4, 8, 16, 256}) {
    CAPTURE(size);
    std::vector<double> signal(size);
    for (double& sample : signal) sample = random.between(-1, 1);
    const dsp::Fft fft(size);
    const dsp::Fft::Spectrum spectrum = fft.forward(signal);
    REQUIRE(std::ssize(spectrum) == size / 2 + 1);
    for (int bin = 0; bin <= size / 2; ++bin) {
      std::complex<double> sum;
      for (int i = 0; i < size; ++i) sum += signal[i] * std::polar(1.0, -2 * kPi * bin * i / size);
      CHECK(std::abs(spectrum[bin] - sum) < 1e-11);
    }
    const std::vector<double> back = fft.inverse(spectrum);
    for (int i = 0; i < size; ++i) CHECK(std::abs(back[i] - signal[i]) < 1e-14);
  }
}

}  // namespace
}  // namespace earshot::test
