#include "mixer/mixer.h"

#include <stdexcept>

namespace earshot::mixer {
namespace {

/// Less work than this, in voice-frames, is done before a sleeping thread has woken.
constexpr std::size_t kWorthSharing = 16384;

/// Enough for 95 s of mono sound at 44.1 kHz.
constexpr std::int64_t kOversampledBytes = std::int64_t{48} << 20;

dsp::Kernels kernels_or_throw(const std::string& simd) {
  if (const auto kernels = dsp::kernels_for(simd)) return *kernels;
  throw std::invalid_argument("this CPU has no instruction set named " + simd);
}

}  // namespace

Mixer::Mixer(const OutputFormat& format, const Execution& execution)
    : kernels_(kernels_or_throw(execution.simd)),
      allowance_(std::make_shared<Allowance::element_type>(kOversampledBytes)),
      panner_(format),
      sum_(format.layout == Layout::binaural ? kBinauralChannels : format.channels(), kernels_,
           filters_, allowance_),
      workers_(execution.threads),
      threaded_(execution.threads > 1) {
  if (format.layout == Layout::binaural) ears_.emplace(*format.hrtf);
}

void Mixer::begin(int count) {
  count_ = count;
  sum_.clear(0, count);
}

void Mixer::add(Frame first, std::span<const int> groups, std::size_t voices,
                const std::function<void(int, Bus&)>& fill) {
  const bool shared = threaded_ && groups.size() > 1 && voices * count_ >= kWorthSharing;
  while (buses_.size() < (shared ? groups.size() : 1)) {
    buses_.emplace_back(sum_.channels(), kernels_, filters_, allowance_);
  }
  const auto play = [&](int group, Bus& bus) {
    bus.clear(first, count_);
    fill(group, bus);
  };
  if (shared) {
    workers_.run(static_cast<int>(groups.size()), [&](int i) { play(groups[i], buses_[i]); });
  }
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (!shared) play(groups[i], buses_[0]);
    sum_.add(buses_[shared ? i : 0]);
  }
}

void Mixer::finish(float* out) {
  if (ears_) ears_->apply(sum_, 0, count_);
  const int channels = panner_.channels();
  for (int channel = 0; channel < channels; ++channel) {
    float* plane = sum_.at(channel, 0);
    kernels_.make_finite(plane, count_);
    for (Frame i = 0; i < count_; ++i) out[i * channels + channel] = plane[i];
  }
}

}  // namespace earshot::mixer
