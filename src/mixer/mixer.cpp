#include "mixer/mixer.h"

#include <stdexcept>

namespace earshot::mixer {
namespace {

/// Less work than this, in voice-frames, is done before a sleeping thread has woken.
constexpr std::size_t kWorthSharing = 16384;

dsp::Kernels kernels_or_throw(const std::string& simd) {
  if (const auto kernels = dsp::kernels_for(simd)) return *kernels;
  throw std::invalid_argument("this CPU has no instruction set named " + simd);
}

/// Null if there is none.
template <class Object>
std::unique_ptr<Object> take_last(std::vector<std::unique_ptr<Object>>& idle) {
  if (idle.empty()) return nullptr;
  std::unique_ptr<Object> object = std::move(idle.back());
  idle.pop_back();
  return object;
}

}  // namespace

Mixer::Mixer(const spatial::OutputFormat& format, const Execution& execution,
             std::pmr::memory_resource* memory)
    : kernels_(kernels_or_throw(execution.simd)),
      memory_(memory),
      panner_(format),
      sum_(format.layout == spatial::Layout::binaural ? spatial::kBinauralChannels
                                                      : format.channels()),
      workers_(execution.threads),
      threaded_(execution.threads > 1 && !execution.real_time) {
  if (format.layout == spatial::Layout::binaural) ears_.emplace(*format.hrtf);
  if (!execution.real_time) return;
  budget_->may_allocate = false;
  filters_.build_all();
  if (ears_) format.hrtf->design_all();
  idle_buses_.push_back(take_bus());
  idle_workspaces_.push_back(take_workspace());
  idle_workspaces_.back()->resampler.reserve();
}

void Mixer::begin(int count) {
  count_ = count;
  sum_.clear(0, count);
}

void Mixer::add(Frame first, std::span<const int> groups, std::size_t voices,
                const std::function<void(int, Output&)>& fill) {
  std::array<std::unique_ptr<Bus>, kGroups + 1> played;
  std::size_t added = 0;
  // Whichever thread closes a gap adds the buses that waited, so few exist and they stay in the
  // cache.
  const auto play = [&](int i) {
    std::unique_lock lock(summing_);
    std::unique_ptr<Bus> bus = take_bus();
    std::unique_ptr<Workspace> workspace = take_workspace();
    lock.unlock();
    bus->clear(first, count_);
    Output output{*bus, *workspace};
    fill(groups[i], output);
    lock.lock();
    idle_workspaces_.push_back(std::move(workspace));
    for (played[i] = std::move(bus); played[added]; ++added) {
      sum_.add(*played[added], kernels_);
      idle_buses_.push_back(std::move(played[added]));
    }
  };
  const auto count = static_cast<int>(groups.size());
  if (threaded_ && count > 1 && voices * count_ >= kWorthSharing) return workers_.run(count, play);
  for (int i = 0; i < count; ++i) play(i);
}

std::unique_ptr<Bus> Mixer::take_bus() {
  if (auto bus = take_last(idle_buses_)) return bus;
  return std::make_unique<Bus>(sum_.channels());
}

std::unique_ptr<Workspace> Mixer::take_workspace() {
  if (auto workspace = take_last(idle_workspaces_)) return workspace;
  return std::make_unique<Workspace>(
      Workspace{kernels_, {kernels_, filters_, budget_}, {kernels_, memory_}});
}

int Mixer::finish(float* out) {
  const dsp::Planes sum = sum_.at(0);
  if (ears_) ears_->apply(sum, count_, kernels_);
  const int channels = panner_.channels();
  int repaired = 0;
  for (int channel = 0; channel < channels; ++channel) {
    float* plane = sum[channel];
    repaired += kernels_.make_finite(plane, count_);
    for (Frame i = 0; i < count_; ++i) out[i * channels + channel] = plane[i];
  }
  return repaired;
}

}  // namespace earshot::mixer
