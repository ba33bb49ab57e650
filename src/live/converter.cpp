#include "live/converter.h"

#include <fmt/core.h>

#include <cmath>

#include "text/words.h"

namespace earshot::live {

Converter::Converter(const Shape& from, const Shape& to) : from_(from), to_(to) {
  const int count = to.channels.count;
  if (from.channels.count == 1 || from.channels.count == count) {
    for (int channel = 0; channel < count; ++channel)
      routes_.push_back({channel % from.channels.count, channel, 1});
  } else if (from.channels.mask != 0 || from.channels.count == 2) {
    routes_ =
        spatial::Panner({.layout = count == 1 ? spatial::Layout::mono : spatial::Layout::stereo})
            .routes(from.channels, false);
  } else {
    // Ambisonics: two cardioids, to the left and right. A custom layout has no better fold-down.
    routes_ = {{0, 0, 0.5F}, {1, 0, 0.5F}, {0, count - 1, 0.5F}, {1, count - 1, -0.5F}};
  }
}

std::string Converter::description() const {
  std::string text;
  if (from_.rate != to_.rate) text = fmt::format("{} Hz to {} Hz", from_.rate, to_.rate);
  if (from_.channels.count == to_.channels.count) return text;
  return fmt::format("{}{}{} to {}", text, text.empty() ? "" : " and ",
                     text::count_of(from_.channels.count, "channel"), to_.channels.count);
}

std::span<const float> Converter::convert(std::span<const float> interleaved) {
  const int inputs = from_.channels.count;
  const int outputs = to_.channels.count;
  if (interleaved.empty() || (from_.rate == to_.rate && inputs == outputs)) return interleaved;
  const std::size_t frames = interleaved.size() / inputs;
  sound::Samples routed{from_.rate, outputs, std::vector<float>(frames * outputs)};
  for (const auto& [input, output, gain] : routes_) {
    for (std::size_t frame = 0; frame < frames; ++frame)
      routed.planes[output * frames + frame] += gain * interleaved[frame * inputs + input];
  }
  resample(std::move(routed));
  return out_;
}

void Converter::resample(sound::Samples samples) {
  playlist_->append(std::make_shared<sound::Samples>(std::move(samples)));
  const double step = std::min(static_cast<double>(from_.rate) / to_.rate, dsp::SincBank::kMaxStep);
  const int taps =
      std::max(filters_.filter(dsp::SincBank::index_for(step)).taps, dsp::SincBank::kBaseTaps);
  const int reach = step == 1 ? 0 : taps / 2 + 2;
  const int channels = to_.channels.count;
  out_.clear();
  while (true) {
    const double left = static_cast<double>(playlist_->end() - reach - position_.frame) / step;
    const auto count = static_cast<int>(std::min<double>(dsp::kMaxRun, left));
    if (count <= 0) break;
    const std::size_t first = out_.size();
    out_.resize(first + std::size_t{1} * count * channels);
    for (int channel = 0; channel < channels; ++channel) {
      const float* plane = resampler_.read_steady({playlist_}, channel, position_, step, count);
      for (int i = 0; i < count; ++i)
        out_[first + std::size_t{1} * i * channels + channel] = plane[i];
    }
    position_ = position_.advanced(step * count);
  }
  playlist_->retire_until(std::max<Frame>(0, position_.frame - reach));
  playlist_->release_until(kNever);
}

}  // namespace earshot::live
