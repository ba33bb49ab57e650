// Opening, configuring and running output devices (OpenAL 1.1, 6.1; ALC_SOFT_loopback,
// ALC_SOFT_HRTF and ALC_SOFT_pause_device).

#include <cstdlib>

#include "dsp/quantize.h"
#include "math/float_environment.h"
#include "openal/objects.h"
#include "spatial/hrtf/sofa.h"
#include "text/errors.h"

namespace earshot::openal {
namespace {

using Kind = ALCdevice::Kind;
using namespace std::chrono_literals;

constexpr int kMinRate = 8000;
constexpr int kMaxRate = 768000;
constexpr ALCint kMostSources = 1 << 20;

void open_sink(ALCdevice& device, const spatial::OutputFormat& format) {
  constexpr double kLatencySeconds = 0.03;
  const live::Shape shape{format.rate, format.channel_set()};
  device.sink.reset();
  if (device.sink_name == "null" || device.sink_name.starts_with("wav:")) {
    device.sink =
        live::clocked_sink(shape, device.sink_name == "null" ? "" : device.sink_name.substr(4));
    return;
  }
  const auto output =
      std::make_shared<live::Output>(device.sink_name, shape, kLatencySeconds, kBlockFrames);
  if (device.name.empty()) device.name = output->name();
  device.sink = output;
}

/// The thread of a playback device. It writes to the sink, and waits for it, without the lock.
void feed_sink(ALCdevice& device) {
  std::vector<float> block;
  for (std::unique_lock lock(device.mutex); !device.closing && device.connected;) {
    try {
      for (ALCcontext* context : device.contexts) {
        // Programs bracket each frame's updates with suspend and process, and mean no silence by
        // it.
        context->state->suspend(context->suspended_at &&
                                std::chrono::steady_clock::now() - *context->suspended_at > 100ms);
      }
      block.assign(std::size_t{kBlockFrames} * device.mixer.channels(), 0);
      if (!device.paused) device.mixer.render(block);
      const std::shared_ptr<live::Sink> sink = device.sink;
      if (!sink) throw OutputError("the device could not be opened again");
      lock.unlock();
      sink->write(block);
      lock.lock();
    } catch (const std::exception&) {
      if (!lock.owns_lock()) lock.lock();
      device.connected = false;
      for (ALCcontext* context : device.contexts) context->state->stop_all();
    }
  }
}

/// Makes the format binaural if it can be, and returns the status of ALC_SOFT_HRTF.
ALCint use_hrtf(spatial::OutputFormat& format) {
  if (format.layout != spatial::Layout::stereo) return ALC_HRTF_UNSUPPORTED_FORMAT_SOFT;
  try {
    const StandardFloatEnvironment float_environment;
    const std::string file = environment("EARSHOT_HRTF");
    const auto set = std::make_shared<spatial::HrirSet>(
        spatial::read_sofa(file.empty() ? spatial::default_sofa().string() : file));
    format.hrtf = std::make_shared<spatial::Hrtf>(set, format.rate);
  } catch (const InputError&) {
    return ALC_HRTF_DENIED_SOFT;
  }
  format.layout = spatial::Layout::binaural;
  return ALC_HRTF_ENABLED_SOFT;
}

}  // namespace

int bits_of_type(ALCenum type) {
  if (type == ALC_BYTE_SOFT || type == ALC_UNSIGNED_BYTE_SOFT) return 8;
  if (type == ALC_SHORT_SOFT || type == ALC_UNSIGNED_SHORT_SOFT) return 16;
  return type == ALC_INT_SOFT || type == ALC_UNSIGNED_INT_SOFT || type == ALC_FLOAT_SOFT ? 32 : 0;
}

std::optional<spatial::Layout> layout_of(ALCenum channels) {
  switch (channels) {
    case ALC_MONO_SOFT: return spatial::Layout::mono;
    case ALC_STEREO_SOFT: return spatial::Layout::stereo;
    case ALC_QUAD_SOFT: return spatial::Layout::quad;
    case ALC_5POINT1_SOFT: return spatial::Layout::surround51;
    case ALC_6POINT1_SOFT: return spatial::Layout::surround61;
    case ALC_7POINT1_SOFT: return spatial::Layout::surround71;
    default: return std::nullopt;
  }
}

void configure(ALCdevice& device, const ALCint* attributes) {
  std::map<ALCint, ALCint> given;
  for (; attributes != nullptr && attributes[0] != 0; attributes += 2)
    given[attributes[0]] = attributes[1];
  const bool loopback = device.kind == Kind::loopback;
  if (given.empty() && device.has_format) return;
  const auto value = [&](ALCint token, ALCint otherwise) {
    return given.contains(token) ? given[token] : otherwise;
  };
  const spatial::OutputFormat old = device.mixer.format();
  // A loopback device has no format of its own to fall back on.
  const ALCint rate = value(ALC_FREQUENCY, loopback ? 0 : old.rate);
  const ALCenum channels = loopback ? value(ALC_FORMAT_CHANNELS_SOFT, 0) : ALC_STEREO_SOFT;
  const ALCenum type = loopback ? value(ALC_FORMAT_TYPE_SOFT, 0) : ALC_FLOAT_SOFT;
  const auto layout = layout_of(channels);
  if (!layout || bits_of_type(type) == 0 || (loopback && (rate < kMinRate || rate > kMaxRate)))
    throw Refusal{ALC_INVALID_VALUE};
  spatial::OutputFormat format{rate > 0 ? std::clamp(rate, kMinRate, kMaxRate) : old.rate, *layout};
  const ALCint hrtf = value(ALC_HRTF_SOFT, ALC_DONT_CARE_SOFT);
  const bool wanted =
      hrtf == ALC_TRUE || (hrtf != ALC_FALSE && !environment("EARSHOT_HRTF").empty());
  device.hrtf_status = wanted ? use_hrtf(format) : ALC_HRTF_DISABLED_SOFT;
  if (!loopback && format.rate != old.rate) open_sink(device, format);
  if (format.rate != old.rate || format.layout != old.layout) device.mixer.set_format(format);
  device.channels_token = channels;
  device.type_token = type;
  device.has_format = true;
  device.mono_sources = std::clamp(value(ALC_MONO_SOURCES, 0), device.mono_sources, kMostSources);
  device.stereo_sources =
      std::clamp(value(ALC_STEREO_SOURCES, 0), device.stereo_sources, kMostSources);
  if (!loopback && !device.thread.joinable())
    device.thread = std::thread(feed_sink, std::ref(device));
}

}  // namespace earshot::openal

using namespace earshot;
using namespace earshot::openal;

ALCdevice* alcOpenDevice(const ALCchar* name) {
  return alc_call(nullptr, [&] {
    const std::string forced = environment("EARSHOT_DEVICE");
    const auto device = std::make_shared<ALCdevice>(
        Kind::playback, forced.empty() && name != nullptr ? name : forced);
    // A program may hand on a name that it was given, so only the environment can name a file.
    if (forced.empty() && device->name.starts_with("wav:")) throw Refusal{ALC_INVALID_VALUE};
    device->sink_name = device->name;
    open_sink(*device, device->mixer.format());
    return enrol(device);
  });
}

ALCdevice* alcLoopbackOpenDeviceSOFT(const ALCchar* /*name*/) {
  return alc_call(nullptr, [] {
    return enrol(std::make_shared<ALCdevice>(Kind::loopback, "Earshot loopback"));
  });
}

ALCboolean alcCloseDevice(ALCdevice* handle) {
  return alc_call(handle, [&]() -> ALCboolean {
    const std::shared_ptr<ALCdevice> device = find_device(handle);
    if (device->kind == Kind::capture) throw Refusal{ALC_INVALID_DEVICE};
    std::vector<ALCcontext*> contexts;
    {
      const std::scoped_lock lock(device->mutex, registry().mutex);
      if (registry().devices.erase(handle) == 0) throw Refusal{ALC_INVALID_DEVICE};
      device->closing = true;
      contexts = device->contexts;
    }
    if (device->thread.joinable()) device->thread.join();
    for (ALCcontext* context : contexts) alcDestroyContext(context);
    return ALC_TRUE;
  });
}

ALCboolean alcResetDeviceSOFT(ALCdevice* handle, const ALCint* attributes) {
  return on_device(handle, {Kind::playback, Kind::loopback}, [&](ALCdevice& device) -> ALCboolean {
    if (!device.connected) throw Refusal{ALC_INVALID_DEVICE};
    configure(device, attributes);
    return ALC_TRUE;
  });
}

void alcDevicePauseSOFT(ALCdevice* handle) {
  on_device(handle, {Kind::playback}, [](ALCdevice& device) { device.paused = true; });
}

void alcDeviceResumeSOFT(ALCdevice* handle) {
  on_device(handle, {Kind::playback}, [](ALCdevice& device) { device.paused = false; });
}

ALCboolean alcIsRenderFormatSupportedSOFT(ALCdevice* handle, ALCsizei rate, ALCenum channels,
                                          ALCenum type) {
  return on_device(handle, {Kind::loopback}, [&](ALCdevice& /*device*/) -> ALCboolean {
    if (rate <= 0) throw Refusal{ALC_INVALID_VALUE};
    return rate >= kMinRate && rate <= kMaxRate && layout_of(channels) && bits_of_type(type) != 0
               ? ALC_TRUE
               : ALC_FALSE;
  });
}

void alcRenderSamplesSOFT(ALCdevice* handle, ALCvoid* data, ALCsizei frames) {
  on_device(handle, {Kind::loopback}, [&](ALCdevice& device) {
    if (frames < 0 || (frames > 0 && data == nullptr)) throw Refusal{ALC_INVALID_VALUE};
    const std::size_t count = static_cast<std::size_t>(frames) * device.mixer.channels();
    const ALCenum type = device.type_token;
    if (type == ALC_FLOAT_SOFT) return device.mixer.render({static_cast<float*>(data), count});
    std::vector<float> samples(count);
    device.mixer.render(samples);
    dsp::encode(samples, bits_of_type(type),
                type == ALC_BYTE_SOFT || type == ALC_SHORT_SOFT || type == ALC_INT_SOFT, data);
  });
}
