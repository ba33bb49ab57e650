#include "dsp/fft.h"

#include <algorithm>

#include "math/portable.h"

namespace earshot::dsp {

Fft::Fft(std::size_t size) : twiddles_(size / 2) {
  for (std::size_t i = 0; i < twiddles_.size(); ++i) {
    const auto [sin, cos] =
        portable::sincos_turns(static_cast<double>(i) / static_cast<double>(size));
    twiddles_[i] = {cos, -sin};
  }
}

void Fft::transform(Spectrum& values) const {
  const std::size_t count = size();
  for (std::size_t i = 1, reversed = 0; i < count; ++i) {
    std::size_t bit = count / 2;
    for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
    reversed |= bit;
    if (i < reversed) std::swap(values[i], values[reversed]);
  }
  for (std::size_t half = 1, stride = count / 2; half < count; half *= 2, stride /= 2) {
    for (std::size_t block = 0; block < count; block += 2 * half) {
      for (std::size_t i = 0; i < half; ++i) {
        const std::complex<double> turned =
            multiply(values[block + half + i], twiddles_[i * stride]);
        values[block + half + i] = values[block + i] - turned;
        values[block + i] += turned;
      }
    }
  }
}

Fft::Spectrum Fft::forward(const std::vector<double>& signal) const {
  Spectrum values(size());
  std::copy_n(signal.begin(), std::min(signal.size(), size()), values.begin());
  transform(values);
  return values;
}

std::vector<double> Fft::inverse(Spectrum spectrum) const {
  for (auto& value : spectrum) value = std::conj(value);
  transform(spectrum);
  std::vector<double> signal(size());
  for (std::size_t i = 0; i < size(); ++i)
    signal[i] = spectrum[i].real() / static_cast<double>(size());
  return signal;
}

}  // namespace earshot::dsp
