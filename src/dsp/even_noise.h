#pragma once

#include <complex>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace earshot::dsp {

/// Noise in which every tile of time and frequency has just the energy that is asked for, and whose
/// channels have just the correlation that is asked for. Plain noise has those only in the mean,
/// and a short stretch of a narrow band strays by several decibels.
///
/// The tiles are the basis of the MDCT, with random signs that are orthogonal between the channels
/// over neighbouring tiles.
class EvenNoise {
 public:
  /// The mean of each channel times the conjugate of each, row by row.
  using Covariance = std::vector<std::complex<double>>;

  /// `hop` is a power of two: the frames of a tile, and the count of bins. `covariance_at` takes a
  /// share of the sample rate.
  EvenNoise(int channels, int hop,
            const std::function<Covariance(double frequency)>& covariance_at);

  /// The middle of a bin, as a share of the sample rate.
  [[nodiscard]] double frequency_of(int bin) const { return (bin + 0.5) / (2 * hop_); }

  /// One channel after the other. `gains_at` fills in the gain of each bin around a frame; at 1, a
  /// channel has the power that the covariance gives it.
  [[nodiscard]] std::vector<float> make(
      std::int64_t frames, std::uint64_t seed,
      const std::function<void(std::int64_t frame, std::span<double> gains)>& gains_at) const;

 private:
  int channels_;
  int hop_;
  /// For each bin, the rows of the lower triangle that mixes independent noises into the channels.
  std::vector<std::vector<std::complex<float>>> mixes_;
};

}  // namespace earshot::dsp
