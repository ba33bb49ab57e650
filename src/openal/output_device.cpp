#include "openal/output_device.h"

#include <algorithm>

#include "openal/device_hrtf.h"
#include "openal/failures.h"
#include "openal/quality.h"
#include "platform/environment.h"
#include "saving/launch_mark.h"

namespace earshot::openal {
namespace {

constexpr ALCint kMostSources = 1 << 20;
constexpr ALCint64SOFT kNanosecondsPerSecond = 1'000'000'000;

/// Whether the attributes ask for HRTF. ALC_HRTF_SOFT decides if it is given, and otherwise the
/// output mode. If neither decides, HRTF is on when `is_implied`.
bool wants_hrtf(const Attributes& attributes, bool is_implied) {
  const ALCint mode = attributes.get(ALC_OUTPUT_MODE_SOFT, ALC_ANY_SOFT);
  const bool leaves_choice = !layout_of(mode) || mode == ALC_STEREO_SOFT;
  return attributes.flag(ALC_HRTF_SOFT, leaves_choice ? is_implied : mode == ALC_STEREO_HRTF_SOFT);
}

}  // namespace

OutputDevice::OutputDevice(std::string its_name, bool real_time)
    : ALCdevice(std::move(its_name)),
      state_(spatial::OutputFormat{}.interpolation, real_time),
      renderer_(state_.outbox().log(), {.target = wanted_target(), .real_time = real_time}) {
  saving::leave_launch_mark();
  if (const std::string take = platform::environment_variable("EARSHOT_SAVE"); !take.empty())
    saver_.emplace(take, state_.outbox().log(),
                   saving::SavedDevice{[this] { return renderer_.clock(); },
                                       [this] { stop_for_exit(); }, real_time});
}

void OutputDevice::configure(const Attributes& attributes) {
  if (const DeviceLock lock(*this); !connected) throw Refusal{ALC_INVALID_DEVICE, kDeviceLost};
  if (attributes.empty() && configured_) return;
  take_attributes(attributes);
}

/// Makes the format binaural if it can be, and returns the status of ALC_SOFT_HRTF. The HRTF in use
/// is kept if it fits, whatever has become of its file.
ALCint OutputDevice::use_hrtf(const std::string& sofa, spatial::Binaural method,
                              spatial::OutputFormat& format) const {
  if (format.layout != spatial::Layout::stereo) return ALC_HRTF_UNSUPPORTED_FORMAT_SOFT;
  const bool fits = format_.binaural() == method && format_.rate == format.rate && sofa_ == sofa;
  format.hrtf = fits ? format_.hrtf : load_device_hrtf(sofa, format.rate, method);
  if (!format.hrtf) return ALC_HRTF_DENIED_SOFT;
  format.layout = spatial::Layout::binaural;
  return ALC_HRTF_ENABLED_SOFT;
}

/// The slow steps, reading the HRTF and building a mixer, come before the device's lock is taken,
/// so that other threads' calls need not wait for them.
void OutputDevice::apply(const Attributes& attributes, const Change& change) {
  const Quality quality = wanted_quality(attributes);
  const std::string sofa = platform::environment_variable("EARSHOT_HRTF");
  const bool binaural = wants_hrtf(attributes, !sofa.empty() || quality.binaural);

  const auto format_lock = hold_format();
  spatial::OutputFormat format = change.choose_format(binaural);
  const ALCint hrtf_status =
      binaural ? use_hrtf(sofa, quality.binaural.value_or(spatial::Binaural::fitted), format)
               : ALC_HRTF_DISABLED_SOFT;
  if (hrtf_status == ALC_HRTF_DENIED_SOFT) format = change.choose_format(/*for_headphones=*/false);
  // A take has one default resampler for all its sources, so a device keeps its first.
  format.interpolation = format_.interpolation;
  if (!configured_ && quality.resampler) format.interpolation = *quality.resampler;
  const bool is_new =
      !configured_ || std::tie(format.rate, format.layout, format.hrtf, format.limiter) !=
                          std::tie(format_.rate, format_.layout, format_.hrtf, format_.limiter);
  auto mixer = is_new ? renderer_.make_mixer(format) : nullptr;

  const DeviceLock lock(*this);
  if (closed_) throw Refusal{ALC_INVALID_DEVICE, kNoSuchDevice};
  change.install(format,
                 is_new ? [&] { switch_to(std::move(mixer), sofa); } : std::function<void()>());
  configured_ = true;
  hrtf_status_ = hrtf_status;
  sofa_ = sofa;
  // The limits on sources only ever rise.
  mono_sources_ = std::clamp(attributes.get(ALC_MONO_SOURCES, 0), mono_sources_, kMostSources);
  stereo_sources_ =
      std::clamp(attributes.get(ALC_STEREO_SOURCES, 0), stereo_sources_, kMostSources);
  sends_ = std::clamp(attributes.get(ALC_MAX_AUXILIARY_SENDS, sends_), 0, al::kMaxSends);
  state_.drop_sends_from(sends_);
}

void OutputDevice::switch_to(std::unique_ptr<mixer::Mixer> mixer, const std::string& sofa) {
  format_time_ = time_at();
  format_frame_ = renderer_.clock();
  format_ = mixer->panner().format();
  state_.set_resampler(format_.interpolation);
  if (state_.outbox().takes_notes())
    state_.outbox().note({}, {}, saving::describe_output(format_, sofa));
  renderer_.set_mixer(std::move(mixer), state_);
}

std::string OutputDevice::hrtf_name() const { return format_.hrtf ? name_of_hrtf(sofa_) : ""; }

void OutputDevice::destroy(ALCcontext& context) {
  context.event_callback.set(nullptr, nullptr);
  const DeviceLock lock(*this);
  if (context.state != nullptr) state_.destroy_context(*std::exchange(context.state, nullptr));
}

std::unique_lock<std::mutex> OutputDevice::hold_format() {
  if (orphaned_) throw Refusal{ALC_INVALID_DEVICE, "the device belongs to the parent process"};
  return std::unique_lock(configuring_);
}

void OutputDevice::close() {
  if (orphaned_) return;
  const auto format_lock = hold_format();
  const DeviceLock lock(*this);
  stop_mixing();
  if (saver_) saver_->finish();
  connected = false;
  closed_ = true;
}

ALCint64SOFT OutputDevice::time_at(std::optional<Frame> frame) const {
  const Frame frames = std::max<Frame>(0, frame.value_or(renderer_.clock()) - format_frame_);
  return format_time_ + frames / format_.rate * kNanosecondsPerSecond +
         frames % format_.rate * kNanosecondsPerSecond / format_.rate;
}

Frame OutputDevice::frame_at(ALCint64SOFT time) const {
  const ALCint64SOFT elapsed = std::max<ALCint64SOFT>(0, time - format_time_);
  return format_frame_ + elapsed / kNanosecondsPerSecond * format_.rate +
         (elapsed % kNanosecondsPerSecond * format_.rate + kNanosecondsPerSecond - 1) /
             kNanosecondsPerSecond;
}

void OutputDevice::end_call(std::unique_lock<std::mutex>& lock) noexcept try {
  al::Outbox& outbox = state_.outbox();
  // Publishes this call's commands to the readers of the log.
  outbox.commit();
  // While nothing renders, nothing reads the log, and it would grow without limit.
  if (outbox.is_urgent() && !orphaned_ && !is_mixing()) {
    outbox.clear_urgency();
    renderer_.take_commands();
  }
  if (outbox.has_closed()) wait_for_closed_streams(lock);
} catch (...) {
  // The call itself has been made. Commands that could not be taken stay in the log.
  note_current_failure();
}

/// Not inlined, since every call would then pay for this function's stack frame.
__attribute__((noinline)) void OutputDevice::wait_for_closed_streams(
    std::unique_lock<std::mutex>& lock) {
  const auto closed_streams = state_.outbox().take_closed();
  if (orphaned_) return;
  // A program may free a callback's data as soon as it has stopped the source, so this call must
  // wait for a running callback. That callback may be making an AL call, so the lock is released
  // first.
  lock.unlock();
  for (const auto& stream : closed_streams) stream->wait_for_function();
}

/// A loopback device that was idle at the fork depends on no other thread, so it still renders in
/// the child. Any other device is orphaned.
bool OutputDevice::adopt_after_fork() {
  const std::unique_lock idle(configuring_, std::try_to_lock);
  orphaned_ = orphaned_ || state_.outbox().is_concurrent() || !idle;
  connected = connected && !orphaned_;
  state_.outbox().log().remove_follower();  // the saver stays with the parent
  return true;
}

std::vector<ALCint64SOFT> OutputDevice::integers(ALCenum which) {
  if (which == ALC_DEVICE_CLOCK_SOFT) return {time_at()};
  if (which == ALC_DEVICE_LATENCY_SOFT) return {latency()};
  if (which == ALC_DEVICE_CLOCK_LATENCY_SOFT) return {time_at(), latency()};
  if (which == ALC_BINAURAL_EARSHOT) return {format_.hrtf ? token_of(format_.hrtf->method()) : 0};
  if (which == ALC_RESAMPLER_EARSHOT) return {token_of(format_.interpolation)};
  const ALCenum mode = std::ranges::find(kOutputModes, format_.layout, [](const auto& entry) {
                         return entry.second;
                       })->first;
  // Pairs of an attribute and its value. A 0 will end the list.
  std::vector<ALCint64SOFT> list{
      ALC_FREQUENCY,        format_.rate,    ALC_MONO_SOURCES, mono_sources_,
      ALC_STEREO_SOURCES,   stereo_sources_, ALC_HRTF_SOFT,    format_.hrtf ? ALC_TRUE : ALC_FALSE,
      ALC_HRTF_STATUS_SOFT, hrtf_status_};
  std::ranges::copy(own_attributes(), std::back_inserter(list));
  list.insert(list.end(), {ALC_MAX_AUXILIARY_SENDS, sends_, ALC_OUTPUT_LIMITER_SOFT,
                           format_.limiter ? ALC_TRUE : ALC_FALSE, ALC_OUTPUT_MODE_SOFT, mode, 0});
  if (which == ALC_ALL_ATTRIBUTES) return list;
  if (which == ALC_ATTRIBUTES_SIZE) return {std::ssize(list)};
  if (which == ALC_NUM_HRTF_SPECIFIERS_SOFT) return {1};
  for (std::size_t i = 0; list[i] != 0; i += 2) {
    if (list[i] == which) return {list[i + 1]};
  }
  throw Refusal{ALC_INVALID_ENUM, kNoSuchQuery};
}

}  // namespace earshot::openal
