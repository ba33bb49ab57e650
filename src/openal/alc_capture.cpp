// Capture (OpenAL 1.1, 6.4.2).

#include <cstdlib>
#include <cstring>

#include "dsp/quantize.h"
#include "openal/objects.h"
#include "text/errors.h"

using namespace earshot;
using namespace earshot::openal;

namespace earshot::openal {

void drive_capture(ALCdevice& device, void (live::Capture::*step)()) {
  try {
    (device.capture.get()->*step)();
  } catch (const OutputError&) {
    device.connected = false;
  }
}

}  // namespace earshot::openal

ALCdevice* alcCaptureOpenDevice(const ALCchar* name, ALCuint rate, ALCenum format,
                                ALCsizei frames) {
  return alc_call(nullptr, [&] {
    constexpr ALCsizei kMostFrames = 1 << 27;
    const al::SampleFormat* sample_format = al::find_format(format);
    if (frames <= 0 || frames > kMostFrames || rate < 1000 || rate > 768000)
      throw Refusal{ALC_INVALID_VALUE};
    if (sample_format == nullptr) throw Refusal{ALC_INVALID_ENUM};
    const std::string forced = environment("EARSHOT_CAPTURE_DEVICE");
    auto capture =
        std::make_unique<live::Capture>(forced.empty() && name != nullptr ? name : forced, rate,
                                        sample_format->channels.count, frames);
    const auto device = std::make_shared<ALCdevice>(ALCdevice::Kind::capture, capture->name());
    device->capture = std::move(capture);
    device->capture_format = sample_format;
    return enrol(device);
  });
}

ALCboolean alcCaptureCloseDevice(ALCdevice* handle) {
  return on_device(handle, {ALCdevice::Kind::capture}, [&](ALCdevice& /*device*/) -> ALCboolean {
    const std::lock_guard lock(registry().mutex);
    return registry().devices.erase(handle) > 0 ? ALC_TRUE : ALC_FALSE;
  });
}

void alcCaptureStart(ALCdevice* handle) {
  on_device(handle, {ALCdevice::Kind::capture}, [](ALCdevice& device) {
    drive_capture(device, &live::Capture::start);
    if (!device.connected) throw Refusal{ALC_INVALID_DEVICE};
  });
}

void alcCaptureStop(ALCdevice* handle) {
  on_device(handle, {ALCdevice::Kind::capture},
            [](ALCdevice& device) { drive_capture(device, &live::Capture::stop); });
}

void alcCaptureSamples(ALCdevice* handle, ALCvoid* data, ALCsizei frames) {
  on_device(handle, {ALCdevice::Kind::capture}, [&](ALCdevice& device) {
    drive_capture(device, &live::Capture::update);
    if (frames < 0 || frames > device.capture->available() || (frames > 0 && data == nullptr))
      throw Refusal{ALC_INVALID_VALUE};
    const al::SampleFormat& format = *device.capture_format;
    std::vector<float> samples(static_cast<std::size_t>(frames) * format.channels.count);
    device.capture->read(samples);
    if (format.bits < 32) return dsp::encode(samples, format.bits, format.bits == 16, data);
    if (frames > 0) std::memcpy(data, samples.data(), samples.size() * sizeof(float));
  });
}
