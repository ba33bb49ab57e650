#include "mixer/mixer.h"

#include <algorithm>
#include <utility>

#include "mixer/design_ahead.h"
#include "simd/vectorized.h"

namespace earshot::mixer {
namespace {

/// Below this many voices times frames, mixing is done before a sleeping thread could wake to help.
constexpr std::size_t kWorthSharing = 16384;

/// The loop vectorises only if the number of channels is a constant.
template <int kChannels>
EARSHOT_VECTOR_INLINE void interleave(dsp::Planes planes, Frame frames, float* __restrict out) {
  for (Frame i = 0; i < frames; ++i) {
    for (int channel = 0; channel < kChannels; ++channel)
      out[i * kChannels + channel] = planes[channel][i];
  }
}

/// Removes and returns the last object, or null if there is none.
template <class Object>
std::unique_ptr<Object> take_last(std::vector<std::unique_ptr<Object>>& idle) {
  if (idle.empty()) return nullptr;
  std::unique_ptr<Object> object = std::move(idle.back());
  idle.pop_back();
  return object;
}

}  // namespace

// The `fitted` binaural method mixes on several pairs of channels, which `ears_` turns into one.
Mixer::Mixer(const spatial::OutputFormat& format, const Execution& execution,
             std::pmr::memory_resource* memory)
    : kernels_(dsp::kernels_for(execution.target)),
      filters_(execution.sinc_filters ? execution.sinc_filters : std::make_shared<dsp::SincBank>()),
      memory_(memory),
      panner_(format),
      sum_(format.binaural() == spatial::Binaural::fitted ? spatial::kBinauralChannels
                                                          : format.channels()),
      feeds_(memory),
      workers_(execution.threads),
      spare_threads_(workers_, execution.threads, [this] { return take_workspace(); }),
      threaded_(execution.threads > 1 && !execution.real_time) {
  if (format.binaural() == spatial::Binaural::fitted) {
    ears_.emplace(static_cast<const spatial::FittedHrtf&>(*format.hrtf));
  } else if (format.binaural()) {
    feed_stage_.emplace(*format.hrtf, kernels_, memory);
  }
  if (format.limiter) limiter_.emplace(format.rate);
  if (!execution.caches_sounds) budget_.reset();
  if (!execution.real_time) return;
  // A real-time mixer designs its filters and allocates its buses here, so that mixing need not.
  if (budget_) budget_->may_allocate = false;
  filters_->build_all(format.interpolation == sound::Interpolation::sinc_best);
  if (format.binaural()) design_ahead(*format.hrtf, *execution.cancellation);
  field_decoder();  // builds it
  sends_.reserve();
  idle_buses_.push_back(take_buses());
  idle_buses_.back()->sends.reserve();
  idle_workspaces_.push_back(take_workspace());
  idle_workspaces_.back()->resampler.reserve();
}

const spatial::FieldDecoder& Mixer::field_decoder() {
  return field_decoder_ ? *field_decoder_ : field_decoder_.emplace(panner_);
}

void Mixer::begin(Frame first, int count) {
  first_ = first;
  feeds_.clear(0);
  count_ = count;
  sum_.clear(0, count);
}

void Mixer::add(Frame first, std::span<const int> groups, std::size_t voices,
                const std::function<void(int, Output&)>& fill) {
  sends_.clear(first, count_);
  // The buses of groups that have played and wait to be summed. The last stays null, to end the
  // summing.
  std::array<std::unique_ptr<Buses>, kGroups + 1> played;
  std::size_t added = 0;
  const auto count = static_cast<int>(groups.size());
  const bool is_shared = threaded_ && count > 1 && voices * count_ >= kWorthSharing;
  // Buses must be summed in the order of their groups. The thread that finishes the next group in
  // that order also sums the later buses that were waiting, so few buses exist and they stay in the
  // cache.
  const auto play = [&](int i) {
    std::unique_lock lock(summing_);
    std::unique_ptr<Buses> buses = take_buses();
    std::unique_ptr<Workspace> workspace = take_workspace();
    lock.unlock();
    buses->direct.clear(first, count_);
    buses->sends.clear(first, count_);
    buses->feeds.clear(first);
    Output output{buses->direct, buses->sends, buses->feeds, *workspace,
                  threaded_ && !is_shared ? &spare_threads_ : nullptr};
    fill(groups[i], output);
    lock.lock();
    repaired_in_sends_ += output.repaired;
    idle_workspaces_.push_back(std::move(workspace));
    for (played[i] = std::move(buses); played[added]; ++added) {
      sum_.add(played[added]->direct, kernels_);
      sends_.add(played[added]->sends, kernels_);
      feeds_.add(played[added]->feeds, kernels_);
      idle_buses_.push_back(std::move(played[added]));
    }
  };
  if (is_shared) return workers_.run(count, play);
  for (int i = 0; i < count; ++i) play(i);
}

void Mixer::add_returns(Frame first, const std::function<void(Output&)>& fill) {
  std::unique_ptr<Buses> buses = take_buses();
  std::unique_ptr<Workspace> workspace = take_workspace();
  buses->direct.clear(first, count_);
  buses->feeds.clear(first);
  Output output{buses->direct, sends_, buses->feeds, *workspace};
  fill(output);
  repaired_in_sends_ += output.repaired;
  sum_.add(buses->direct, kernels_);
  feeds_.add(buses->feeds, kernels_);
  idle_buses_.push_back(std::move(buses));
  idle_workspaces_.push_back(std::move(workspace));
}

std::unique_ptr<Mixer::Buses> Mixer::take_buses() {
  if (auto buses = take_last(idle_buses_)) return buses;
  return std::make_unique<Buses>(Buses{Bus(sum_.channels()), {}, FeedBus(memory_)});
}

std::unique_ptr<Workspace> Mixer::take_workspace() {
  if (auto workspace = take_last(idle_workspaces_)) return workspace;
  return std::make_unique<Workspace>(
      Workspace{kernels_, {kernels_, *filters_, budget_}, {kernels_, memory_}});
}

int Mixer::finish(float* out) {
  const dsp::Planes sum = sum_.at(0);
  if (ears_) ears_->apply(sum, count_, kernels_);
  if (feed_stage_) {
    const bool uses_workers = threaded_ && feeds_.feeds().size() * count_ >= kWorthSharing;
    feed_stage_->apply(feeds_, first_, count_, uses_workers ? &workers_ : nullptr, sum);
  }
  const int channels = panner_.channels();
  int repaired = std::exchange(repaired_in_sends_, 0);
  for (int channel = 0; channel < channels; ++channel)
    repaired += kernels_.make_finite(sum[channel], count_);
  if (limiter_) limiter_->process(sum, channels, count_);
  if (channels == 1) {
    std::copy_n(sum[0], count_, out);
  } else if (channels == 2) {
    simd::vectorized([&] { interleave<2>(sum, count_, out); });
  } else if (channels == 4) {
    simd::vectorized([&] { interleave<4>(sum, count_, out); });
  } else {
    for (int channel = 0; channel < channels; ++channel) {
      const float* plane = sum[channel];
      for (Frame i = 0; i < count_; ++i) out[i * channels + channel] = plane[i];
    }
  }
  return repaired;
}

}  // namespace earshot::mixer
