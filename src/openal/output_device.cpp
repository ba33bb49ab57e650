#include "openal/output_device.h"

#include <algorithm>

#include "openal/environment.h"
#include "openal/hrtf_cache.h"

namespace earshot::openal {
namespace {

constexpr ALCint kMostSources = 1 << 20;

bool wants_hrtf(const Attributes& attributes) {
  const ALCint hrtf = attributes.get(ALC_HRTF_SOFT, ALC_DONT_CARE_SOFT);
  return hrtf == ALC_TRUE || (hrtf != ALC_FALSE && !environment("EARSHOT_HRTF").empty());
}

/// Makes the format binaural if it can be, and returns the status of ALC_SOFT_HRTF.
ALCint use_hrtf(const std::shared_ptr<const spatial::HrirSet>& set, spatial::OutputFormat& format) {
  if (format.layout != spatial::Layout::stereo) return ALC_HRTF_UNSUPPORTED_FORMAT_SOFT;
  if (!set) return ALC_HRTF_DENIED_SOFT;
  format.hrtf = cached_hrtf(set, format.rate);
  format.layout = spatial::Layout::binaural;
  return ALC_HRTF_ENABLED_SOFT;
}

}  // namespace

OutputDevice::OutputDevice(std::string its_name, bool real_time)
    : ALCdevice(std::move(its_name)),
      state_(spatial::OutputFormat{}.interpolation, real_time),
      renderer_(state_.outbox().log(), {.real_time = real_time}) {}

void OutputDevice::configure(const Attributes& attributes) {
  if (const DeviceLock lock(*this); !connected) throw Refusal{ALC_INVALID_DEVICE};
  if (attributes.empty() && configured_) return;
  const bool binaural = wants_hrtf(attributes);
  const auto responses = binaural ? cached_responses(environment("EARSHOT_HRTF")) : nullptr;

  const std::lock_guard only_one(configuring_);
  spatial::OutputFormat format = choose_format(attributes);
  const ALCint hrtf_status = binaural ? use_hrtf(responses, format) : ALC_HRTF_DISABLED_SOFT;
  const bool is_new =
      !configured_ || format.rate != format_.rate || format.layout != format_.layout;
  auto mixer = is_new ? renderer_.make_mixer(format) : nullptr;

  const DeviceLock lock(*this);
  if (!connected) throw Refusal{ALC_INVALID_DEVICE};
  adopt(attributes, std::move(mixer));
  if (is_new) format_ = std::move(format);
  configured_ = true;
  hrtf_status_ = hrtf_status;
  mono_sources_ = std::clamp(attributes.get(ALC_MONO_SOURCES, 0), mono_sources_, kMostSources);
  stereo_sources_ =
      std::clamp(attributes.get(ALC_STEREO_SOURCES, 0), stereo_sources_, kMostSources);
}

void OutputDevice::end_call() {
  state_.outbox().commit();
  // With nobody else to read the log, it would grow for as long as nothing renders.
  if (!is_mixing() && state_.outbox().log().backlog() > 0) renderer_.take_commands();
}

std::vector<ALCint> OutputDevice::integers(ALCenum which) {
  std::vector<ALCint> list{
      ALC_FREQUENCY,        format_.rate,    ALC_MONO_SOURCES, mono_sources_,
      ALC_STEREO_SOURCES,   stereo_sources_, ALC_HRTF_SOFT,    format_.hrtf ? ALC_TRUE : ALC_FALSE,
      ALC_HRTF_STATUS_SOFT, hrtf_status_};
  std::ranges::copy(own_attributes(), std::back_inserter(list));
  list.push_back(0);
  if (which == ALC_ALL_ATTRIBUTES) return list;
  if (which == ALC_ATTRIBUTES_SIZE) return {static_cast<ALCint>(list.size())};
  if (which == ALC_NUM_HRTF_SPECIFIERS_SOFT) return {1};
  for (std::size_t i = 0; list[i] != 0; i += 2) {
    if (list[i] == which) return {list[i + 1]};
  }
  throw Refusal{ALC_INVALID_ENUM};
}

}  // namespace earshot::openal
