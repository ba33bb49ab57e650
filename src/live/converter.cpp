#include "live/converter.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "text/words.h"

namespace earshot::live {
namespace {

/// The window is the buffer of recent input that the resampler reads. It has this many spare frames
/// at either end, which the resampler may load but does not use. The resampler makes up to
/// dsp::kMaxRun output frames in one call, which is called a run.
constexpr int kMargin = 4 * dsp::kMaxRun;

}  // namespace

Converter::Converter(Side from, Side to, spatial::Routes routes)
    : from_(from),
      to_(to),
      step_(std::min(static_cast<double>(from.rate) / to.rate, dsp::SincBank::kMaxStep)),
      out_(static_cast<std::size_t>(kMaxFrames / step_ + dsp::kMaxRun) * to.channels) {
  reroute(from.channels, std::move(routes));
  if (from.rate == to.rate) return;
  const int taps =
      std::max(filters_.filter(dsp::SincBank::index_for(step_)).taps, dsp::SincBank::kBaseTaps);
  reach_ = taps / 2 + 2;  // half of the filter, and two frames to spare
  const auto run = static_cast<Frame>(step_ * dsp::kMaxRun);
  const Frame frames = 2 * (kMargin + reach_) + kMaxFrames + run;
  window_ = std::make_shared<sound::Samples>(
      sound::Samples{from.rate, to.channels, std::vector<float>(frames * to.channels)});
  const auto playlist = std::make_shared<sound::Playlist>();
  playlist->append(window_);
  cursor_.playlist = playlist;
  filled_ = position_.frame = kMargin + reach_;
  // The resampler grows its scratch memory on demand. This dummy read starts as late between two
  // frames as any read can. No later read spans more frames, so `convert` never allocates.
  resampler_.read_steady(cursor_, 0, position_.advanced(0.999999), step_, dsp::kMaxRun);
}

void Converter::reroute(int input_channels, spatial::Routes routes) {
  from_.channels = input_channels;
  routes_ = std::move(routes);
  const auto is_straight = [](const spatial::Route& route) {
    return route.input == route.output && route.gain == 1;
  };
  changes_nothing_ = from_.rate == to_.rate && from_.channels == to_.channels &&
                     std::ssize(routes_) == to_.channels &&
                     std::ranges::all_of(routes_, is_straight);
}

std::string Converter::description() const {
  std::string text;
  if (from_.rate != to_.rate) text = fmt::format("{} Hz to {} Hz", from_.rate, to_.rate);
  std::set<int> outputs;
  for (const spatial::Route& route : routes_) outputs.insert(route.output);
  // If each input channel goes to an output of its own, nothing is mixed, so nothing is said.
  if (std::ssize(routes_) == from_.channels && outputs.size() == routes_.size()) return text;
  return fmt::format("{}{}{} to {}", text, text.empty() ? "" : " and ",
                     text::count_of(from_.channels, "channel"), outputs.size());
}

void Converter::route(std::span<const float> interleaved, float* out, Frame channel_stride,
                      Frame frame_stride) const {
  const Frame frames = std::ssize(interleaved) / from_.channels;
  for (int channel = 0; channel < to_.channels; ++channel) {
    for (Frame frame = 0; frame < frames; ++frame)
      out[channel * channel_stride + frame * frame_stride] = 0;
  }
  for (const auto& [input, output, gain] : routes_) {
    for (Frame frame = 0; frame < frames; ++frame) {
      out[output * channel_stride + frame * frame_stride] +=
          gain * interleaved[frame * from_.channels + input];
    }
  }
}

std::span<const float> Converter::convert(std::span<const float> interleaved) {
  if (changes_nothing_) return interleaved;
  const Frame frames = std::ssize(interleaved) / from_.channels;
  if (!window_) {
    route(interleaved, out_.data(), 1, to_.channels);
    return std::span(out_).first(frames * to_.channels);
  }
  route(interleaved, window_->planes.data() + filled_, window_->frames(), 1);
  filled_ += frames;
  return resample();
}

/// Makes every output frame whose input has fully arrived, and then drops the input that is no
/// longer needed from the start of the window.
std::span<const float> Converter::resample() {
  const int channels = to_.channels;
  Frame made = 0;
  while (true) {
    const double possible = static_cast<double>(filled_ - reach_ - position_.frame) / step_;
    const auto count = static_cast<int>(std::min<double>(dsp::kMaxRun, possible));
    if (count <= 0) break;
    for (int channel = 0; channel < channels; ++channel) {
      const float* plane = resampler_.read_steady(cursor_, channel, position_, step_, count);
      for (int i = 0; i < count; ++i) out_[(made + i) * channels + channel] = plane[i];
    }
    position_ = position_.advanced(step_ * count);
    made += count;
  }
  const Frame spent = position_.frame - (kMargin + reach_);
  for (int channel = 0; channel < channels; ++channel) {
    float* plane = window_->planes.data() + channel * window_->frames();
    std::shift_left(plane, plane + filled_, spent);
  }
  position_.frame -= spent;
  filled_ -= spent;
  return std::span(out_).first(made * channels);
}

}  // namespace earshot::live
