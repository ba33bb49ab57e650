#include "live/stream.h"

#include <fmt/core.h>

#include <utility>

#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"

#if EARSHOT_LIVE
#include <RtAudio.h>

#if defined(RTAUDIO_VERSION_MAJOR) && RTAUDIO_VERSION_MAJOR >= 6
#define EARSHOT_RTAUDIO_6 1
#endif
#endif

namespace earshot::live {

#if EARSHOT_LIVE
namespace {

/// A sound server that has gone fails every write, where a mere glitch fails one.
constexpr int kErrorsOfLostDevice = 4;

/// RtAudio 5 gives its error callback no user data, but calls it on the audio thread.
thread_local Stream::Shared* audio_thread_state = nullptr;

void note_error() {
  Stream::Shared* shared = audio_thread_state;
  if (shared == nullptr || shared->failed_at == shared->callbacks) return;
  shared->errors = shared->failed_at == shared->callbacks - 1 ? shared->errors + 1 : 1;
  shared->failed_at = shared->callbacks;
}

int exchange(void* output, void* input, unsigned frames, double /*time*/,
             RtAudioStreamStatus status, void* state) {
  constexpr int kAbort = 2;
  auto& shared = *(audio_thread_state = static_cast<Stream::Shared*>(state));
  const std::size_t count = std::size_t{frames} * shared.channels;
  std::size_t moved = count;
  if (output != nullptr) {
    const std::span samples(static_cast<float*>(output), count);
    moved = shared.ring->read(samples);
    std::ranges::fill(samples.subspan(moved), 0.0F);
  } else if (shared.failed_at != shared.callbacks) {
    moved = shared.ring->write({static_cast<const float*>(input), count});
  }
  if ((moved < count || status != 0) && shared.counting) ++shared.faults;
  ++shared.callbacks;
  return shared.errors >= kErrorsOfLostDevice ? kAbort : 0;
}

}  // namespace

/// What differs between RtAudio 5, which throws and counts its devices, and 6, which does neither.
class Audio {
 public:
#ifdef EARSHOT_RTAUDIO_6
  explicit Audio(RtAudio::Api api)
      : audio(api, [](RtAudioErrorType, const std::string&) { note_error(); }) {}
  std::vector<unsigned> ids() { return audio.getDeviceIds(); }
  template <class... Arguments>
  bool open(Arguments... arguments) {
    return audio.openStream(arguments...) == RTAUDIO_NO_ERROR;
  }
#else
  explicit Audio(RtAudio::Api api) : audio(api) { audio.showWarnings(false); }
  std::vector<unsigned> ids() {
    std::vector<unsigned> all(audio.getDeviceCount());
    for (unsigned id = 0; id < all.size(); ++id) all[id] = id;
    return all;
  }
  template <class... Arguments>
  bool open(Arguments... arguments) try {
    audio.openStream(arguments..., [](RtAudioError::Type /*type*/, const std::string& /*text*/) {
      note_error();
    });
    return audio.isStreamOpen();
  } catch (const RtAudioError&) {
    return false;
  }
#endif

  RtAudio audio;
};

namespace {

struct Found {
  DeviceInfo info;
  RtAudio::Api api;
  unsigned id;
};

std::vector<Found> find_in(RtAudio::Api api, Direction direction) try {
  Audio system(api);
  std::vector<Found> found;
  for (const unsigned id : system.ids()) {
    const RtAudio::DeviceInfo info = system.audio.getDeviceInfo(id);
    const bool out = direction == Direction::output;
    const auto channels = static_cast<int>(out ? info.outputChannels : info.inputChannels);
    if (channels == 0) continue;
    found.push_back(
        {{info.name, RtAudio::getApiName(api), channels, static_cast<int>(info.preferredSampleRate),
          out ? info.isDefaultOutput : info.isDefaultInput},
         api,
         id});
  }
  return found;
} catch (const std::exception&) {
  return {};  // a system that cannot be reached has no devices
}

/// Sound servers come before ALSA, which they usually hold.
std::vector<Found> find_all(Direction direction, bool first_system_only) {
  std::vector<RtAudio::Api> apis;
  RtAudio::getCompiledApi(apis);
  std::ranges::stable_sort(apis, {}, [](RtAudio::Api api) {
    return api == RtAudio::LINUX_PULSE ? 0 : api == RtAudio::LINUX_ALSA ? 2 : 1;
  });
  std::vector<Found> all;
  for (const RtAudio::Api api : apis) {
    if (first_system_only && !all.empty()) break;
    const bool is_preferred = all.empty();
    for (Found& found : find_in(api, direction)) {
      found.info.is_default = found.info.is_default && is_preferred;
      all.push_back(found);
    }
  }
  return all;
}

Found choose(const StreamRequest& request) {
  const std::string_view kind = request.direction == Direction::output ? "output" : "input";
  const std::vector<Found> all = find_all(request.direction, request.device.empty());
  if (all.empty())
    throw OutputError(fmt::format("there is no {} device; is a sound server running?", kind));
  const std::string part = text::lowercase(request.device);
  const auto rank = [&](const Found& found) {
    if (part.empty()) return found.info.is_default ? 0 : 1;
    if (part == std::to_string(&found - all.data()) || found.info.name == request.device) return 0;
    return !text::parse_number(part) &&
                   text::lowercase(found.info.name).find(part) != std::string::npos
               ? 1
               : 2;
  };
  const Found& best = *std::ranges::min_element(all, {}, rank);
  if (rank(best) < 2) return best;
  throw OutputError(fmt::format("there is no {} device {}; `earshot devices` lists them", kind,
                                text::backticked(request.device)));
}

}  // namespace

struct Stream::Backend : Audio {
  using Audio::Audio;
};

std::vector<DeviceInfo> list_devices(Direction direction) {
  std::vector<DeviceInfo> devices;
  for (const Found& found : find_all(direction, false)) devices.push_back(found.info);
  return devices;
}

Stream::Stream(const StreamRequest& request) {
  const Found found = choose(request);
  name_ = found.info.name;
  const bool out = request.direction == Direction::output;
  // Mono goes to both sides of a stereo device, not to its first channel alone.
  const int wanted = std::min(std::max(request.channels, out ? 2 : 1), found.info.channels);
  for (const int channels : {wanted == request.channels ? wanted : std::min(wanted, 2),
                             std::min(found.info.channels, 2)}) {
    for (const int rate : {request.rate, found.info.rate, 48000}) {
      backend_ = std::make_unique<Backend>(found.api);
      RtAudio::StreamParameters parameters;
      parameters.deviceId = found.id;
      parameters.nChannels = channels;
      RtAudio::StreamOptions options;
      options.streamName = "Earshot";
      options.numberOfBuffers = 4;
      auto block = static_cast<unsigned>(request.block);
      if (!backend_->open(out ? &parameters : nullptr, out ? nullptr : &parameters, RTAUDIO_FLOAT32,
                          rate, &block, exchange, shared_.get(), &options)) {
        continue;
      }
      rate_ = static_cast<int>(backend_->audio.getStreamSampleRate());  // ALSA takes the nearest
      shared_->channels = channels;
      const auto frames = std::max<std::size_t>(
          3 * block, static_cast<std::size_t>(request.buffer_seconds * rate_));
      shared_->ring = std::make_unique<Ring>(frames * channels);
      return;
    }
  }
  throw OutputError(fmt::format("cannot open the device {}; is another program holding it?",
                                text::backticked(name_)));
}

Stream::~Stream() {
  // Closing a device that hangs would hang too, so it is left to the end of the process.
  if (lost_ && shared_->errors < kErrorsOfLostDevice) {
    static_cast<void>(backend_.release());  // NOLINT(bugprone-unused-return-value)
    static_cast<void>(shared_.release());   // NOLINT(bugprone-unused-return-value)
  }
}

void Stream::start() {
  seen_at_ = std::chrono::steady_clock::now();
  shared_->counting = true;
  backend_->audio.startStream();
}

void Stream::check() {
  const auto now = std::chrono::steady_clock::now();
  const std::int64_t callbacks = shared_->callbacks;
  if (std::exchange(seen_callbacks_, callbacks) != callbacks) seen_at_ = now;
  // A sound server may itself take two seconds to take up a new stream.
  lost_ =
      lost_ || shared_->errors >= kErrorsOfLostDevice || now - seen_at_ > std::chrono::seconds(4);
  if (lost_) throw OutputError(fmt::format("the device {} has gone away", text::backticked(name_)));
}

void Stream::drain() { backend_->audio.stopStream(); }

#else

struct Stream::Backend {};

std::vector<DeviceInfo> list_devices(Direction /*direction*/) { return {}; }

Stream::Stream(const StreamRequest& /*request*/) {
  throw OutputError("this build has no live audio; configure it with -DEARSHOT_LIVE=ON");
}

Stream::~Stream() = default;
void Stream::start() {}
void Stream::check() {}
void Stream::drain() {}

#endif

}  // namespace earshot::live
