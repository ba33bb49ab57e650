#pragma once

// The conformance suite has the system's headers, not ours, as it runs on either library.
#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>

#include <array>
#include <cstdlib>
#include <string>
#include <vector>

#include "support/audio.h"

namespace earshot::test {

inline bool on_peer() { return std::getenv("EARSHOT_TEST_PEER") != nullptr; }

/// A known difference from OpenAL Soft. `row` is its name in the table of docs/openal.md.
template <class Value>
Value differs(const char* /*row*/, Value ours, Value peers) {
  return on_peer() ? peers : ours;
}

/// The N of OpenAL Soft 1.N, or 0 on our library. It needs a current context.
inline int peer_minor() {
  const std::string version = alGetString(AL_VERSION);
  const std::string before = "ALSOFT 1.";
  return on_peer() ? std::stoi(version.substr(version.find(before) + before.size())) : 0;
}

/// What OpenAL Soft 1.19 gives, or what 1.24 and later do.
template <class Value>
Value by_peer_version(Value in_1_19, Value later) {
  return peer_minor() == 19 ? in_1_19 : later;
}

/// A difference that OpenAL Soft has from version 1.`minor` on.
template <class Value>
Value differs_since(int minor, const char* row, Value ours, Value peers) {
  return differs(row, ours, peer_minor() >= minor ? peers : ours);
}

/// The error for a value that should name an object, and names none.
inline ALenum unknown_name_error() {
  return differs_since(25, "unknown names as values", AL_INVALID_VALUE, AL_INVALID_NAME);
}

/// A current context on a loopback device, with one source.
struct Loopback {
  ALCdevice* device = alcLoopbackOpenDeviceSOFT(nullptr);
  ALCcontext* context;
  int channels;
  ALuint source = 0;

  static std::vector<ALCint> format(ALCint layout, ALCint hrtf = ALC_FALSE,
                                    ALCint type = ALC_FLOAT_SOFT) {
    return {ALC_FREQUENCY,
            kRate,
            ALC_FORMAT_CHANNELS_SOFT,
            layout,
            ALC_FORMAT_TYPE_SOFT,
            type,
            ALC_HRTF_SOFT,
            hrtf,
            ALC_OUTPUT_LIMITER_SOFT,
            ALC_FALSE,
            0};
  }

  explicit Loopback(ALCint layout = ALC_MONO_SOFT, int count = 1)
      : context(alcCreateContext(device, format(layout).data())), channels(count) {
    REQUIRE(alcMakeContextCurrent(context) == ALC_TRUE);
    REQUIRE((std::string(alGetString(AL_VENDOR)) == "Earshot") != on_peer());
    alGenSources(1, &source);
    alcGetError(nullptr);
  }
  ~Loopback() {
    alcMakeContextCurrent(nullptr);
    alcDestroyContext(context);
    alcCloseDevice(device);
  }
  Loopback(const Loopback&) = delete;
  Loopback& operator=(const Loopback&) = delete;

  template <class Sample>
  static ALuint buffer(const std::vector<Sample>& samples, ALenum format, int rate = kRate) {
    ALuint name = 0;
    alGenBuffers(1, &name);
    alBufferData(name, format, samples.data(),
                 static_cast<ALsizei>(samples.size() * sizeof(Sample)), rate);
    return name;
  }

  /// 16-bit mono, at half of full scale.
  static ALuint steady(int frames = kRate, int rate = kRate) {
    return buffer(std::vector<ALshort>(frames, 16384), AL_FORMAT_MONO16, rate);
  }

  void play(ALuint name) const {
    alSourcei(source, AL_BUFFER, static_cast<ALint>(name));
    alSourcePlay(source);
  }

  Signal render(int frames) const {  // NOLINT(*-nodiscard)
    Signal out(static_cast<std::size_t>(frames) * channels);
    alcRenderSamplesSOFT(device, out.data(), frames);
    return out;
  }

  /// The last sample of a channel, once any glide has ended.
  [[nodiscard]] double settled(int channel = 0) const {
    render(1024);
    return render(1024).at(1023 * channels + channel);
  }

  [[nodiscard]] ALint get(ALenum attribute) const {
    ALint value = -1;
    alGetSourcei(source, attribute, &value);
    return value;
  }

  [[nodiscard]] ALCint device_value(ALCenum which) const {
    ALCint value = -1;
    alcGetIntegerv(device, which, 1, &value);
    return value;
  }
};

inline doctest::Approx about(double value) { return doctest::Approx(value).epsilon(1e-4); }

}  // namespace earshot::test

/// Checks the AL error that a call leaves.
#define CHECK_ERROR(call, error)    \
  do {                              \
    call;                           \
    CHECK(alGetError() == (error)); \
  } while (false)
