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
  std::array<std::unique_ptr<Bus>, kGroups + 1> played;
  std::size_t added = 0;
  // Whichever thread closes a gap adds the buses that waited, so few exist and they stay in the
  // cache.
  const auto play = [&](int i) {
    std::unique_ptr<Bus> bus = take_bus();
    bus->clear(first, count_);
    fill(groups[i], *bus);
    const std::lock_guard lock(summing_);
    for (played[i] = std::move(bus); played[added]; ++added) {
      sum_.add(*played[added]);
      idle_buses_.push_back(std::move(played[added]));
    }
  };
  const auto count = static_cast<int>(groups.size());
  if (threaded_ && count > 1 && voices * count_ >= kWorthSharing) return workers_.run(count, play);
  for (int i = 0; i < count; ++i) play(i);
}

std::unique_ptr<Bus> Mixer::take_bus() {
  const std::lock_guard lock(summing_);
  if (idle_buses_.empty())
    return std::make_unique<Bus>(sum_.channels(), kernels_, filters_, allowance_);
  std::unique_ptr<Bus> bus = std::move(idle_buses_.back());
  idle_buses_.pop_back();
  return bus;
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
