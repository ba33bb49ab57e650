// Capture (OpenAL 1.1, 6.4.2).

#include <cstring>

#include "al/formats.h"
#include "dsp/quantize.h"
#include "errors/errors.h"
#include "live/capture.h"
#include "openal/calls.h"
#include "openal/device_names.h"
#include "platform/environment.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// An OpenAL device that records from an input, and converts the samples to the program's format.
class CaptureDevice final : public ALCdevice {
 public:
  CaptureDevice(const std::string& wanted, int rate, const al::SampleFormat& format, Frame capacity)
      : ALCdevice(""), capture_(wanted, rate, format.channels.count, capacity), format_(&format) {
    name = capture_.name();
  }

  /// Calls a member function of the capture, and marks the device as disconnected if that fails.
  void drive(void (live::Capture::*step)()) {
    try {
      (capture_.*step)();
    } catch (const OutputError&) {
      connected = false;
    }
  }

  void begin_call() override { drive(&live::Capture::update); }

  [[nodiscard]] std::vector<ALCint64SOFT> integers(ALCenum which) override {
    // Pairs of a token and its value, ended by 0.
    std::vector<ALCint64SOFT> list{ALC_MAJOR_VERSION,
                                   1,
                                   ALC_MINOR_VERSION,
                                   1,
                                   ALC_CAPTURE_SAMPLES,
                                   capture_.available(),
                                   ALC_CONNECTED,
                                   connected ? ALC_TRUE : ALC_FALSE,
                                   0};
    if (which == ALC_ALL_ATTRIBUTES) return list;
    if (which == ALC_ATTRIBUTES_SIZE) return {std::ssize(list)};
    if (which != ALC_CAPTURE_SAMPLES) throw Refusal{ALC_INVALID_ENUM, kNoSuchQuery};
    return {capture_.available()};
  }

  void read(void* data, ALCsizei frames) {
    if (frames < 0 || frames > capture_.available())
      throw Refusal{ALC_INVALID_VALUE, "the count must be from 0 to ALC_CAPTURE_SAMPLES"};
    if (frames > 0 && data == nullptr) throw Refusal{ALC_INVALID_VALUE, "the array is null"};
    std::vector<float> samples(static_cast<std::size_t>(frames) * format_->channels.count);
    capture_.read(samples);
    if (format_->bits < 32 || format_->codec == sound::Codec::int32)
      return dsp::encode(samples, format_->bits, /*is_signed=*/format_->bits > 8, data);
    if (frames > 0) std::memcpy(data, samples.data(), samples.size() * sizeof(float));
  }

 private:
  live::Capture capture_;
  const al::SampleFormat* format_;
};

}  // namespace

ALCdevice* alcCaptureOpenDevice(const ALCchar* name, ALCuint rate, ALCenum format,
                                ALCsizei frames) {
  EARSHOT_LOG_IF_REFUSED(name, rate, Token{format, "AL_FORMAT_"}, frames);
  return alc_call(nullptr, [&] {
    constexpr ALCsizei kMostFrames = 1 << 27;
    const al::SampleFormat* sample_format = al::find_format(format);
    if (frames <= 0 || frames > kMostFrames)
      throw Refusal{ALC_INVALID_VALUE, "the size must be", {{1, kMostFrames}}};
    if (rate < 1000 || rate > 768000)
      throw Refusal{ALC_INVALID_VALUE, "the rate must be", {{1000, 768000}}};
    // Capture gives only uncompressed samples of up to 32 bits, and no ambisonic sound field.
    if (sample_format == nullptr ||
        (sample_format->codec != sound::Codec::pcm &&
         sample_format->codec != sound::Codec::int32) ||
        sample_format->bits > 32 || sample_format->is_field())
      throw Refusal{ALC_INVALID_ENUM, "a capture device cannot give that format"};
    const std::string forced = platform::environment_variable("EARSHOT_CAPTURE_DEVICE");
    std::string wanted = forced.empty() ? own_device_name(name) : forced;
    if (wanted != live::Capture::kSilence)
      wanted = device_to_open(live::Direction::input, wanted, "EARSHOT_CAPTURE_DEVICE");
    return enrol(std::make_shared<CaptureDevice>(wanted, rate, *sample_format, frames));
  });
}

ALCboolean alcCaptureCloseDevice(ALCdevice* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  return on_device<CaptureDevice>(handle, [&](CaptureDevice& /*device*/) -> ALCboolean {
    withdraw(handle);
    return ALC_TRUE;
  });
}

void alcCaptureStart(ALCdevice* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  on_device<CaptureDevice>(handle, [](CaptureDevice& device) {
    device.drive(&live::Capture::start);
    if (!device.connected) throw Refusal{ALC_INVALID_DEVICE, kDeviceLost};
  });
}

void alcCaptureStop(ALCdevice* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  on_device<CaptureDevice>(handle,
                           [](CaptureDevice& device) { device.drive(&live::Capture::stop); });
}

void alcCaptureSamples(ALCdevice* handle, ALCvoid* data, ALCsizei frames) {
  EARSHOT_LOG_IF_REFUSED(handle, data, frames);
  on_device<CaptureDevice>(handle, [&](CaptureDevice& device) { device.read(data, frames); });
}
