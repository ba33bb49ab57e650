#include "spatial/diffuse_field.h"

#include <bit>
#include <numbers>

#include "dsp/fft.h"
#include "math/portable.h"
#include "spatial/hrtf/hrtf.h"
#include "spatial/sphere_patches.h"

namespace earshot::spatial {
namespace {

/// The cross-spectrum of two first-order microphones in a diffuse field: the mean over the sphere
/// of the product of their patterns and the phase difference between them. Its closed form uses the
/// spherical Bessel functions j0 to j2, and for two omnis is sin(kd) / kd. `turns_per_unit` is the
/// reciprocal of the wavelength.
std::complex<double> diffuse_product(const Microphone& a, const Microphone& b,
                                     double turns_per_unit) {
  const Vec3 axis_a = a.direction * (1 - a.omni_share);
  const Vec3 axis_b = b.direction * (1 - b.omni_share);
  const double turns = turns_per_unit * length(a.position - b.position);
  const double x = 2 * std::numbers::pi * turns;
  // The limit for microphones at one point, where the closed form would divide by 0.
  if (x < 1e-3) return a.omni_share * b.omni_share + dot(axis_a, axis_b) / 3;
  // `x` is kd: the wavenumber times the distance between the microphones.
  const auto [sin, cos] = portable::sincos_turns(turns);
  const double j0 = sin / x;
  const double j1 = (j0 - cos) / x;
  const double j2 = 3 * j1 / x - j0;
  const Vec3 line = normalized(a.position - b.position);
  const double along_a = dot(axis_a, line);
  const double along_b = dot(axis_b, line);
  return {a.omni_share * b.omni_share * j0 + dot(axis_a, axis_b) * j1 / x - along_a * along_b * j2,
          (a.omni_share * along_b + b.omni_share * along_a) * j1};
}

}  // namespace

DiffuseField::DiffuseField(const Panner& panner, double speed_of_sound)
    : speed_of_sound_(speed_of_sound) {
  const OutputFormat& format = panner.format();
  if (format.has_microphones()) {
    microphones_ = format.microphones;
    for (const Microphone& microphone : microphones_)
      most_lag_seconds_ = std::max(most_lag_seconds_, length(microphone.position) / speed_of_sound);
  } else if (format.layout == Layout::binaural) {
    average_ears(format.hrtf->set());
    most_lag_seconds_ = format.hrtf->most_lag_seconds();
  } else {
    average_gains(panner);
  }
}

/// For a panned layout: the mean, over all directions, of the product of each two channels' gains.
void DiffuseField::average_gains(const Panner& panner) {
  std::vector<float> gains(panner.channels());
  dsp::EvenNoise::Covariance& mean = bins_.emplace_back(gains.size() * gains.size());
  int hint = 0;
  for (const auto& [direction, share] : dense_patches()) {
    panner.place(direction, 1, hint, gains);
    for (std::size_t i = 0; i < mean.size(); ++i)
      mean[i] += share * gains[i / gains.size()] * gains[i % gains.size()];
  }
}

/// For binaural: the mean, over all directions, of the two ears' power spectra and cross-spectra.
void DiffuseField::average_ears(const HrirSet& set) {
  // The transform holds a whole response, and has bins at most 50 Hz apart.
  const dsp::Fft fft(
      std::bit_ceil(std::max<std::size_t>(set.rate / 50, set.responses[0][0].samples.size())));
  hertz_per_bin_ = set.rate / static_cast<double>(fft.size());
  bins_.assign(fft.bins(), dsp::EvenNoise::Covariance(4));
  const double power = set.overall_gain() * set.overall_gain();
  for (const auto& [direction, share] : dense_patches(/*rings=*/8)) {
    const auto& [left, right] = set.responses[set.nearest(direction)];
    const auto lefts = fft.forward({left.samples.begin(), left.samples.end()});
    const auto rights = fft.forward({right.samples.begin(), right.samples.end()});
    for (std::size_t bin = 0; bin < bins_.size(); ++bin) {
      // The samples lack the ears' delays, so the difference is put back as a phase on the left.
      const auto [sin, cos] = portable::sincos_turns(
          (right.delay - left.delay) * static_cast<double>(bin) / static_cast<double>(fft.size()));
      const std::array ears{dsp::multiply(lefts[bin], {cos, sin}), rights[bin]};
      // Fills the ears' 2 by 2 matrix, row by row.
      for (int i = 0; i < 4; ++i)
        bins_[bin][i] += dsp::multiply(ears[i / 2], std::conj(ears[i % 2])) * (share * power);
    }
  }
  bins_.emplace_back(4);  // silence, for frequencies above the set's Nyquist frequency
}

dsp::EvenNoise::Covariance DiffuseField::covariance_at(double hertz) const {
  if (microphones_.empty())
    return bins_[hertz_per_bin_ > 0
                     ? std::min<std::size_t>(std::lround(hertz / hertz_per_bin_), bins_.size() - 1)
                     : 0];
  dsp::EvenNoise::Covariance covariance;
  for (const Microphone& a : microphones_) {
    for (const Microphone& b : microphones_)
      covariance.push_back(diffuse_product(a, b, hertz / speed_of_sound_));
  }
  return covariance;
}

}  // namespace earshot::spatial
