#include "response/octave_band.h"

#include <cmath>
#include <numbers>

#include "math/portable.h"

namespace earshot::response {
namespace {

/// The filter's ring-out has fallen by over 100 dB after this many periods of its centre frequency.
constexpr double kRingPeriods = 20;

/// The analogue frequency that the bilinear transform, s = (z - 1) / (z + 1), maps to `hertz`.
double prewarped(double hertz, int rate) {
  const auto [sin, cos] = portable::sincos_turns(hertz / rate / 2);
  return sin / cos;
}

}  // namespace

// The third-order low-pass prototype has a real pole at -1 and a pair at -1/2 +- i sqrt(3)/2. The
// band-pass transform turns each pole p into the two roots of s^2 - p * width * s + low * high.
OctaveBand::OctaveBand(double center, int rate)
    : ring_frames_(static_cast<std::size_t>(kRingPeriods * rate / center)) {
  const double low = prewarped(center / std::numbers::sqrt2, rate);
  const double high = prewarped(center * std::numbers::sqrt2, rate);
  const double width = high - low;
  // The digital form of `width * s / (s^2 + linear * s + constant)`.
  const auto section = [&](double linear, double constant) {
    const double scale = 1 + linear + constant;
    return Section{width / scale, 2 * (constant - 1) / scale, (1 - linear + constant) / scale};
  };
  sections_[0] = section(width, low * high);
  // The roots for the complex pole are m +- sqrt(m^2 - low * high), where m = p * width / 2.
  const double middle_real = -width / 4;
  const double middle_imaginary = width * std::numbers::sqrt3 / 4;
  const double square_real =
      middle_real * middle_real - middle_imaginary * middle_imaginary - low * high;
  const double square_imaginary = 2 * middle_real * middle_imaginary;
  const double size = std::sqrt(square_real * square_real + square_imaginary * square_imaginary);
  const double root_imaginary = std::sqrt((size - square_real) / 2);
  const double root_real = square_imaginary / (2 * root_imaginary);
  for (const int sign : {1, -1}) {
    const double real = middle_real + sign * root_real;
    const double imaginary = middle_imaginary + sign * root_imaginary;
    sections_[sign > 0 ? 1 : 2] = section(-2 * real, real * real + imaginary * imaginary);
  }
}

std::vector<double> OctaveBand::filter(std::span<const double> signal) const {
  // Smaller states are set to 0, since denormal numbers would make a long silence very slow.
  constexpr double kTiny = 1e-100;
  std::vector<double> filtered(signal.begin(), signal.end());
  filtered.resize(signal.size() + ring_frames_);
  std::array<std::array<double, 2>, 3> states{};
  for (double& sample : filtered) {
    for (std::size_t i = 0; i < sections_.size(); ++i) {
      const auto& [gain, a1, a2] = sections_[i];
      const double in = sample * gain;
      sample = std::abs(in + states[i][0]) > kTiny ? in + states[i][0] : 0;
      states[i] = {states[i][1] - a1 * sample, -in - a2 * sample};
    }
  }
  return filtered;
}

}  // namespace earshot::response
