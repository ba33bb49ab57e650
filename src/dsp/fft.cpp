#include "dsp/fft.h"

#include <algorithm>
#include <bit>

#include "math/portable.h"
#include "math/vectorized.h"

namespace earshot::dsp {
namespace {

void join_halves(std::size_t half, const double* __restrict turn_real,
                 const double* __restrict turn_imaginary, double* __restrict low_real,
                 double* __restrict low_imaginary, double* __restrict high_real,
                 double* __restrict high_imaginary) {
  for (std::size_t i = 0; i < half; ++i) {
    const double real = high_real[i] * turn_real[i] - high_imaginary[i] * turn_imaginary[i];
    const double imaginary = high_real[i] * turn_imaginary[i] + high_imaginary[i] * turn_real[i];
    high_real[i] = low_real[i] - real;
    high_imaginary[i] = low_imaginary[i] - imaginary;
    low_real[i] += real;
    low_imaginary[i] += imaginary;
  }
}

}  // namespace

Fft::Fft(std::size_t size)
    : twiddles_(size / 2), reversed_(size), stage_real_(size), stage_imaginary_(size) {
  for (std::size_t i = 0; i < twiddles_.size(); ++i) {
    const auto [sin, cos] =
        portable::sincos_turns(static_cast<double>(i) / static_cast<double>(size));
    twiddles_[i] = {cos, -sin};
  }
  for (std::size_t i = 1; i < size; ++i) {
    reversed_[i] = reversed_[i / 2] / 2 + (i % 2) * (size / 2);
    const std::size_t half = std::bit_floor(i);
    stage_real_[i] = twiddles_[(i - half) * (size / 2 / half)].real();
    stage_imaginary_[i] = twiddles_[(i - half) * (size / 2 / half)].imag();
  }
}

EARSHOT_VECTORIZED void Fft::transform(Spectrum& values) const {
  const std::size_t count = size();
  std::vector<double> real(count);
  std::vector<double> imaginary(count);
  for (std::size_t i = 0; i < count; ++i) {
    real[i] = values[reversed_[i]].real();
    imaginary[i] = values[reversed_[i]].imag();
  }
  const auto stage = [&](std::size_t half) {
    for (std::size_t block = 0; block < count; block += 2 * half) {
      join_halves(half, &stage_real_[half], &stage_imaginary_[half], &real[block],
                  &imaginary[block], &real[block + half], &imaginary[block + half]);
    }
  };
  // Spelled out, the short stages unroll.
  if (count > 1) stage(1);
  if (count > 2) stage(2);
  if (count > 4) stage(4);
  for (std::size_t half = 8; half < count; half *= 2) stage(half);
  for (std::size_t i = 0; i < count; ++i) values[i] = {real[i], imaginary[i]};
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
    signal[i] = spectrum[i].real() * (1 / static_cast<double>(size()));
  return signal;
}

}  // namespace earshot::dsp
