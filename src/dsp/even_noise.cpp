#include "dsp/even_noise.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "dsp/fft.h"
#include "math/portable.h"
#include "math/random.h"

namespace earshot::dsp {
namespace {

/// The Cholesky factor of a covariance matrix, as the rows of a lower triangle. A channel that the
/// earlier channels determine almost entirely gets no noise of its own.
std::vector<std::complex<float>> cholesky_factor(EvenNoise::Covariance matrix, std::size_t size) {
  std::vector<std::complex<float>> rows;
  for (std::size_t row = 0; row < size; ++row) {
    // A trace of independent noise keeps rounding errors from growing where channels are nearly
    // equal, as those of close microphones are.
    matrix[row * size + row] *= 1 + 1e-6;
    for (std::size_t column = 0; column <= row; ++column) {
      std::complex<double>& entry = matrix[row * size + column];
      for (std::size_t k = 0; k < column; ++k)
        entry -= multiply(matrix[row * size + k], std::conj(matrix[column * size + k]));
      const double pivot = matrix[column * size + column].real();
      if (column == row) {
        entry = std::sqrt(std::max(pivot, 0.0));
      } else {
        entry *= pivot > 0 ? 1 / pivot : 0;
      }
      rows.emplace_back(entry);
    }
  }
  return rows;
}

/// The signs of the tiles in the hop with the number `hop_index`: for each bin, a bit for each
/// independent noise. The signs are columns of Hadamard matrices, so the noises are orthogonal over
/// a group of bins, and also in one bin over a group of hops. A group's size is the number of
/// channels, rounded up to a power of two.
std::vector<std::uint64_t> draw_signs(unsigned hop_index, unsigned bins, unsigned channels,
                                      std::uint64_t seed) {
  const unsigned group = std::bit_ceil(channels);
  Random of_tiles = Random(seed).skipped(std::uint64_t{hop_index} * bins);
  const Random of_groups = Random(~seed).skipped(std::uint64_t{hop_index / group} * bins);
  std::vector<std::uint64_t> signs(bins);
  for (unsigned bin = 0; bin < bins; ++bin) {
    // Each noise has a random sign for the whole group, and each tile flips all the noises at
    // random. Neither changes the orthogonality.
    signs[bin] = of_groups.skipped(bin / group).next() ^ -(of_tiles.next() & 1);
    for (unsigned noise = 1; noise < channels; ++noise)
      signs[bin] ^= static_cast<std::uint64_t>(std::popcount(noise & (bin ^ hop_index)) & 1)
                    << noise;
  }
  return signs;
}

}  // namespace

EvenNoise::EvenNoise(int channels, int hop, const std::function<Covariance(double)>& covariance_at)
    : channels_(channels), hop_(hop) {
  for (int bin = 0; bin < hop; ++bin)
    mixes_.push_back(cholesky_factor(covariance_at(frequency_of(bin)), channels));
}

std::vector<float> EvenNoise::make(
    std::int64_t frames, std::uint64_t seed,
    const std::function<void(std::int64_t, std::span<double>)>& gains_at) const {
  // The MDCT's bins are the odd bins of a Fourier transform that is four hops long.
  const Fft fft(std::size_t{4} * hop_);
  std::vector<double> window(std::size_t{2} * hop_);
  for (int i = 0; i < 2 * hop_; ++i) {  // the Vorbis window, whose side lobes fall fast
    const double sine = portable::sincos_turns((i + 0.5) / (4 * hop_)).sin;
    window[i] = portable::sincos_turns(sine * sine / 4).sin * std::sqrt(8.0 * hop_);
  }
  // The MDCT's basis functions are shifted in time by (hop + 1) / 2 frames.
  Fft::Spectrum phases(hop_);
  for (int bin = 0; bin < hop_; ++bin) {
    const auto [sin, cos] = portable::sincos_turns(frequency_of(bin) * (hop_ + 1) / 2);
    phases[bin] = {cos, sin};
  }
  std::vector<float> planes(frames * channels_);
  std::vector<double> gains(hop_);
  Fft::Spectrum spectrum(fft.bins());
  for (std::int64_t first = -hop_; first < frames; first += hop_) {
    gains_at(first + hop_, gains);
    const std::vector<std::uint64_t> signs =
        draw_signs(static_cast<unsigned>(first / hop_ + 1), hop_, channels_, seed);
    for (int channel = 0; channel < channels_; ++channel) {
      for (int bin = 0; bin < hop_; ++bin) {
        // The start of this channel's row in the lower triangle.
        const std::complex<float>* mix = &mixes_[bin][channel * (channel + 1) / 2];
        std::complex<double> sum;
        for (int noise = 0; noise <= channel; ++noise)
          sum += std::complex<double>(mix[noise]) *
                 (1 - 2.0 * static_cast<int>(signs[bin] >> noise & 1));
        spectrum[2 * bin + 1] = multiply(sum, phases[bin]) * gains[bin];
      }
      const std::vector<double> tile = fft.inverse(spectrum);
      for (std::int64_t frame = std::max<std::int64_t>(first, 0);
           frame < std::min(first + 2 * hop_, frames); ++frame)
        planes[channel * frames + frame] +=
            static_cast<float>(tile[frame - first] * window[frame - first]);
    }
  }
  return planes;
}

}  // namespace earshot::dsp
