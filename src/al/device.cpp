#include "al/device.h"

#include <algorithm>

#include "math/float_environment.h"

namespace earshot::al {
namespace {

std::unique_ptr<mixer::Mixer> make_mixer(const DeviceFormat& format,
                                         const mixer::Execution& execution) {
  const StandardFloatEnvironment float_environment;
  return std::make_unique<mixer::Mixer>(format, execution, std::pmr::new_delete_resource());
}

}  // namespace

Device::Device(const DeviceFormat& format, const mixer::Execution& execution)
    : execution_(execution), mixer_(make_mixer(format, execution)) {}

void Device::set_format(const DeviceFormat& format) {
  auto mixer = make_mixer(format, execution_);
  for (const auto& context : contexts_) context->restart_voices(format.rate);
  mixer_ = std::move(mixer);
}

Context& Device::create_context() {
  return *contexts_.emplace_back(std::make_unique<Context>(*this));
}

void Device::destroy_context(const Context& context) {
  std::erase_if(contexts_, [&](const auto& owned) { return owned.get() == &context; });
}

void Device::render(std::span<float> out) { advance(std::ssize(out) / channels(), out.data()); }

void Device::skip(Frame frames) { advance(frames, nullptr); }

static_assert(mixer::Bus::kCapacity == kTick * kMaxInstants && kTick == dsp::kMaxRun);

void Device::advance(Frame frames, float* out) {
  const StandardFloatEnvironment float_environment;
  const bool audible = out != nullptr;
  for (Frame done = 0; done < frames;) {
    // No context may meet more ticks than a Series holds, and each has its own clock.
    Frame into_tick = 0;
    for (const auto& context : contexts_) into_tick = std::max(into_tick, context->now() % kTick);
    const auto count =
        static_cast<int>(std::min<Frame>(mixer::Bus::kCapacity - into_tick, frames - done));
    if (audible) mixer_->begin(count);
    for (const auto& context : contexts_) context->render(count, audible);
    if (audible) repaired_samples_ += mixer_->finish(out + done * channels());
    clock_ += count;
    done += count;
  }
}

}  // namespace earshot::al
