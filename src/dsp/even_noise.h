#pragma once

#include <complex>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace earshot::dsp {

/// Makes multichannel noise in which every tile of time and frequency has exactly the requested
/// energy, and whose channels have exactly the requested correlation. Ordinary noise has those only
/// on average: a short stretch of a narrow band strays by several decibels.
///
/// The tiles are the basis functions of the modified discrete cosine transform (MDCT). Each tile
/// gets a random sign. Over a group of neighbouring tiles, the signs of different channels are
/// orthogonal.
class EvenNoise {
 public:
  /// A matrix, row by row. Entry (i, j) is the mean product of channel i and the conjugate of
  /// channel j.
  using Covariance = std::vector<std::complex<double>>;

  /// `hop` is a power of two: the frames from one tile to the next, and the number of frequency
  /// bins. `covariance_at` takes a frequency as a fraction of the sample rate.
  EvenNoise(int channels, int hop,
            const std::function<Covariance(double frequency)>& covariance_at);

  /// The centre frequency of a bin, as a fraction of the sample rate.
  [[nodiscard]] double frequency_of(int bin) const { return (bin + 0.5) / (2 * hop_); }

  /// Returns `frames` frames of each channel, one channel after the other. `gains_at` fills in the
  /// gain of each bin around a frame. At a gain of 1, a channel has the power that the covariance
  /// gives it.
  [[nodiscard]] std::vector<float> make(
      std::int64_t frames, std::uint64_t seed,
      const std::function<void(std::int64_t frame, std::span<double> gains)>& gains_at) const;

 private:
  int channels_;
  int hop_;
  /// For each bin, the rows of the lower triangular matrix that mixes independent noises into the
  /// channels.
  std::vector<std::vector<std::complex<float>>> mixes_;
};

}  // namespace earshot::dsp
