#include "naming/comparison.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <mutex>

#include "dsp/fft.h"

namespace earshot::naming {
namespace {

/// Decoders of one format agree far better than this share of a sound's energy: -50 dB.
constexpr double kDecoderShare = 1e-5;
/// Resamplers agree in the low band to about this share: -27 dB.
constexpr double kResamplerShare = 2e-3;
/// The low band ends at this share of the lower of the two rates.
constexpr double kLowBand = 0.3;

Difference difference_of(const std::vector<float>& heard, const std::vector<float>& stored) {
  Difference sum;
  for (std::size_t i = 0; i < heard.size(); ++i) {
    const double sample = heard[i];
    sum.energy += sample * sample;
    sum.residual += (sample - stored[i]) * (sample - stored[i]);
  }
  return sum;
}

/// Making a transform's tables takes longer than using them, so each size is made once.
const dsp::Fft& transform_of(std::size_t size) {
  static std::mutex mutex;
  static std::map<std::size_t, dsp::Fft> transforms;
  const std::lock_guard lock(mutex);
  return transforms.try_emplace(size, size).first->second;
}

/// The shift at which `longer` differs least from `shorter`, in the sum of squares.
Frame best_shift(const std::vector<float>& shorter, const std::vector<float>& longer) {
  const dsp::Fft& fft = transform_of(std::max<std::size_t>(2, std::bit_ceil(longer.size())));
  dsp::Fft::Spectrum product = fft.forward({longer.begin(), longer.end()});
  const dsp::Fft::Spectrum other = fft.forward({shorter.begin(), shorter.end()});
  for (std::size_t bin = 0; bin < product.size(); ++bin)
    product[bin] = dsp::multiply(product[bin], std::conj(other[bin]));
  const std::vector<double> correlation = fft.inverse(product);
  std::vector<double> energy_before{0};
  for (const double sample : longer)
    energy_before.push_back(energy_before.back() + sample * sample);
  std::vector<double> costs(longer.size() - shorter.size() + 1);
  for (std::size_t shift = 0; shift < costs.size(); ++shift)
    costs[shift] =
        energy_before[shift + shorter.size()] - energy_before[shift] - 2 * correlation[shift];
  return std::ranges::min_element(costs) - costs.begin();
}

}  // namespace

Difference& Difference::operator+=(const Difference& more) {
  energy += more.energy;
  residual += more.residual;
  noise += more.noise;
  return *this;
}

bool Difference::is_explained() const { return residual <= noise + kDecoderShare * energy; }

bool Difference::is_telling() const { return residual == 0 ? energy > 0 : energy > 5 * noise; }

double Difference::error() const { return residual == 0 ? 0 : std::max(residual, noise) / energy; }

Comparison::Comparison(inputs::Sound sound, inputs::Sound file, Span window, double guess,
                       double reach, double noise)
    : sound_(std::move(sound)),
      file_(std::move(file)),
      noise_(noise),
      step_(static_cast<double>(file_->rate) / sound_->rate),
      cutoff_(kLowBand * std::min(file_->rate, sound_->rate)),
      offset_(std::round(guess * file_->rate - static_cast<double>(window.begin) * step_)),
      reading_(file_->rate == sound_->rate ? Reading::held : Reading::low_band) {
  align_to_whole_frames(window, static_cast<Frame>(reach * sound_->rate) + 1);
  if (reading_ == Reading::low_band) {
    align_between_frames(window);
    try_simple_resamplers(window);
  }
  const Difference difference = over(window);
  is_promising_ = difference.residual <= difference.noise + difference.energy / 2;
}

std::vector<float> Comparison::read_sound(int channel, Span span) const {
  if (reading_ != Reading::low_band) return samples_of(*sound_, channel, span);
  return resampled(*sound_, channel, {static_cast<double>(span.begin), 1, span.frames()}, reading_,
                   cutoff_);
}

std::vector<float> Comparison::read_file(int channel, Span span) const {
  const Grid grid{offset_ + static_cast<double>(span.begin) * step_, step_, span.frames()};
  return resampled(*file_, channel, grid, reading_, cutoff_);
}

void Comparison::align_to_whole_frames(Span window, Frame reach) {
  const Frame shift =
      best_shift(read_sound(kAllChannels, window),
                 read_file(kAllChannels, {window.begin - reach, window.end + reach}));
  offset_ += static_cast<double>(shift - reach) * step_;
}

/// Moves to the lowest point of a parabola through three residuals, and again with closer ones.
void Comparison::align_between_frames(Span window) {
  const std::vector<float> heard = read_sound(kAllChannels, window);
  for (const double spread : {step_ / 2, step_ / 8}) {
    const double middle = offset_;
    const auto residual_at = [&](double shift) {
      offset_ = middle + shift;
      return difference_of(heard, read_file(kAllChannels, window)).residual;
    };
    const double before = residual_at(-spread);
    const double after = residual_at(spread);
    const double bend = before + after - 2 * residual_at(0);
    if (bend > 0) offset_ += spread * std::clamp((before - after) / (2 * bend), -2.0, 2.0);
  }
}

/// Many games resample with no filter, which folds high frequencies into the low band. But such a
/// resampler can be repeated exactly, so each is tried, from the half frames around the offset.
void Comparison::try_simple_resamplers(Span window) {
  Comparison trial = *this;
  double least = over(window).error();
  const double nearest = std::round(offset_);
  for (const Reading reading : {Reading::held, Reading::linear}) {
    for (const double shift : {0.0, 0.5, -0.5, 1.0, -1.0}) {
      trial.reading_ = reading;
      trial.offset_ = nearest + shift;
      if (const Difference difference = trial.over(window);
          difference.is_explained() && difference.error() < least) {
        least = difference.error();
        *this = trial;
      }
    }
  }
}

Difference Comparison::over(Span span) const {
  constexpr Frame kChunk = 1 << 16;
  const bool is_by_channel = sound_->channels == file_->channels;
  const int channels = is_by_channel ? sound_->channels : 1;
  Difference sum{.noise = noise_ * static_cast<double>(span.frames() * channels)};
  for (Frame first = span.begin; first < span.end; first += kChunk) {
    const Span chunk{first, std::min(first + kChunk, span.end)};
    for (int nth = 0; nth < channels; ++nth) {
      const int channel = is_by_channel ? nth : kAllChannels;
      sum += difference_of(read_sound(channel, chunk), read_file(channel, chunk));
    }
  }
  if (reading_ == Reading::low_band) sum.noise += kResamplerShare * sum.energy;
  return sum;
}

Span Comparison::file_span() const {
  return {std::llround(-offset_ / step_),
          std::llround((static_cast<double>(file_->frames()) - offset_) / step_)};
}

}  // namespace earshot::naming
