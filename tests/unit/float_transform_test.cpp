#include "dsp/float_transform.h"

#include <complex>

#include "math/random.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

TEST_CASE("the float transform is the Fourier sum at each bin's frequency, and is undone") {
  Random random(5);
  for (const std::size_t size : {64, 128, 256, 512}) {
    CAPTURE(size);
    std::vector<float> signal(2 * size);
    for (float& sample : signal) sample = static_cast<float>(random.between(-1, 1));
    const dsp::FloatTransform transform(size);
    std::vector<float> values = signal;
    transform.forward(values.data());
    for (std::size_t bin = 0; bin < size; bin += 3) {
      std::complex<double> sum;
      for (int i = 0; i < std::ssize(signal); ++i)
        sum += double{signal[i]} * std::polar(1.0, -2 * kPi * transform.frequency_of(bin) * i);
      CHECK(std::abs(std::complex<double>(values[bin], values[size + bin]) - sum) < 2e-5);
    }
    transform.inverse(values.data());
    for (std::size_t i = 0; i < signal.size(); ++i)
      CHECK(std::abs(values[i] / static_cast<float>(size) - signal[i]) < 1e-6);
  }
}

}  // namespace
}  // namespace earshot::test
