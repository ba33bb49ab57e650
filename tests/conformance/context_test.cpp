// Chapters 6, 7 and 9 of the OpenAL 1.1 specification, and the extensions.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

#include "conformance/loopback.h"

namespace earshot::test {
namespace {

struct Stereo : Loopback {
  Stereo() : Loopback(ALC_STEREO_SOFT, 2) {}
};

TEST_CASE_FIXTURE(Loopback,
                  "6.2 and 6.4 contexts share buffers, and keep their own sources and errors") {
  const ALuint shared = steady();
  play(shared);
  ALCcontext* second = alcCreateContext(device, format(ALC_MONO_SOFT).data());
  alSourcef(source, AL_PITCH, -1);
  alcMakeContextCurrent(second);
  CHECK((alGetError() == AL_NO_ERROR && !alIsSource(source) &&
         alcGetContextsDevice(second) == device));
  alGenSources(1, &source);
  play(shared);
  CHECK(settled() == about(1));
  alcDestroyContext(second);
  CHECK(alcGetCurrentContext() == nullptr);
  CHECK(alGetError() == AL_INVALID_OPERATION);
  CHECK(alcMakeContextCurrent(second) == ALC_FALSE);
  CHECK(alcGetError(nullptr) == ALC_INVALID_CONTEXT);
  CHECK(settled() == about(0.5));
}

TEST_CASE_FIXTURE(Loopback, "6.2.5 a suspended context") {
  play(steady());
  render(101);
  alcSuspendContext(context);
  CHECK(settled() == about(differs("suspend", 0.0, 0.5)));
  alcProcessContext(context);
  CHECK(render(5000).back() == about(0.5));
  CHECK(get(AL_SAMPLE_OFFSET) == differs("suspend", 5101, 5101 + 2048));
}

TEST_CASE_FIXTURE(Loopback, "6.3 queries and their errors") {
  CHECK((device_value(ALC_MAJOR_VERSION) == 1 && device_value(ALC_MINOR_VERSION) == 1 &&
         device_value(ALC_FREQUENCY) == kRate));
  std::vector<ALCint> list(device_value(ALC_ATTRIBUTES_SIZE), -1);
  alcGetIntegerv(device, ALC_ALL_ATTRIBUTES, static_cast<ALCsizei>(list.size()), list.data());
  CHECK(std::ranges::count(list, kRate) == 1);
  CHECK(device_value(0x1234) == -1);
  CHECK(alcGetError(device) == ALC_INVALID_ENUM);
  alcGetIntegerv(nullptr, ALC_ATTRIBUTES_SIZE, 1, list.data());
  CHECK(alcGetError(nullptr) == ALC_INVALID_DEVICE);
  alcGetIntegerv(device, ALC_FREQUENCY, 0, nullptr);
  CHECK(alcGetError(device) == differs("null destinations", ALC_NO_ERROR, ALC_INVALID_VALUE));
  alcGetString(nullptr, ALC_EXTENSIONS);
  CHECK(alcGetError(nullptr) ==
        differs("extensions of no device", ALC_INVALID_DEVICE, ALC_NO_ERROR));
  CHECK(alcIsExtensionPresent(device, nullptr) == ALC_FALSE);
  CHECK(alcGetError(device) == ALC_INVALID_VALUE);
  CHECK(alcCloseDevice(nullptr) == ALC_FALSE);
  CHECK(alcCreateContext(nullptr, nullptr) == nullptr);
}

TEST_CASE_FIXTURE(Loopback, "7 and 9 extensions, functions and tokens by name") {
  for (const char* name :
       {"al_ext_offset", "AL_EXT_LINEAR_DISTANCE", "AL_EXT_exponent_distance", "AL_EXT_float32"})
    CHECK(alIsExtensionPresent(name));
  for (const char* name : {"ALC_EXT_CAPTURE", "ALC_ENUMERATION_EXT", "ALC_ENUMERATE_ALL_EXT"})
    CHECK(alcIsExtensionPresent(device, name));
  CHECK(alcIsExtensionPresent(device, "alc_ext_capture") ==
        differs("case of ALC extensions", ALC_TRUE, peer_minor() == 24 ? ALC_FALSE : ALC_TRUE));
  CHECK_FALSE(alIsExtensionPresent("AL_EXT"));
  CHECK(alGetProcAddress("alSource3i") == reinterpret_cast<void*>(&alSource3i));
  CHECK(alcGetProcAddress(nullptr, "alcRenderSamplesSOFT") ==
        reinterpret_cast<void*>(&alcRenderSamplesSOFT));
  CHECK(alGetProcAddress("alNothing") == nullptr);
  CHECK((alGetEnumValue("AL_FORMAT_51CHN16") == AL_FORMAT_51CHN16 &&
         alcGetEnumValue(device, "ALC_CONNECTED") == ALC_CONNECTED));
  CHECK(alGetEnumValue("AL_NOTHING") == 0);
}

TEST_CASE_FIXTURE(Loopback, "AL_AAX_distance_delay_model") {
  constexpr ALenum kDelay = 0x27D000;
  CHECK(alIsExtensionPresent("AL_AAX_distance_delay_model") ==
        differs("distance delay", AL_TRUE, AL_FALSE));
  if (on_peer()) return;
  for (const auto& [attribute, value] :
       {std::pair{kDelay, AL_INITIAL}, {AL_SOURCE_STATE, kDelay}}) {
    alSourceRewind(source);
    render(6000);
    alEnable(kDelay);
    alSpeedOfSound(kRate);
    alSource3f(source, AL_POSITION, 4096, 0, 0);
    play(steady());
    CHECK(first_sound(render(5000)) == 4096);
    alSource3f(source, AL_POSITION, 2, 0, 0);
    CHECK_ERROR(alSourcei(source, attribute, value), AL_NO_ERROR);
    CHECK(render(200).back() == 0.25);
  }
}

TEST_CASE_FIXTURE(Loopback, "per-source models, gain bounds above 1, and deferred updates") {
  alSource3f(source, AL_POSITION, 4, 0, 0);
  play(steady());
  render(100);
  alDeferUpdatesSOFT();
  alEnable(AL_SOURCE_DISTANCE_MODEL);
  alSourcei(source, AL_DISTANCE_MODEL, AL_NONE);
  alSourcef(source, AL_MAX_GAIN, 4);
  alSourcef(source, AL_GAIN, 3);
  alListenerf(AL_GAIN, 0.5F);
  CHECK((get(AL_GAIN) == 3 && alGetBoolean(AL_DEFERRED_UPDATES_SOFT) &&
         alGetFloat(AL_GAIN_LIMIT_SOFT) >= 16));
  CHECK(settled() == about(0.125));
  alProcessUpdatesSOFT();
  CHECK(settled() == about(0.75));
}

TEST_CASE_FIXTURE(Loopback, "AL_SOFT_loop_points") {
  Signal ramp(1000);
  for (int i = 0; i < 1000; ++i) ramp[i] = static_cast<float>(i) / 1000;
  const ALuint name = buffer(ramp, AL_FORMAT_MONO_FLOAT32);
  CHECK_ERROR(alBufferiv(name, AL_LOOP_POINTS_SOFT, (std::array{300, 1001}).data()),
              AL_INVALID_VALUE);
  alBufferiv(name, AL_LOOP_POINTS_SOFT, std::array{300, 400}.data());
  alSourcei(source, AL_LOOPING, AL_TRUE);
  play(name);
  CHECK(max_error(render(2050), 200, 2050,
                  [](double i) { return (i < 300 ? i : 300 + std::fmod(i, 100)) / 1000; }) < 1e-4);
  CHECK(get(AL_SAMPLE_OFFSET) == 350);
}

TEST_CASE_FIXTURE(Loopback, "AL_SOFT_source_resampler") {
  const ALint count = alGetInteger(AL_NUM_RESAMPLERS_SOFT);
  CHECK(get(AL_SOURCE_RESAMPLER_SOFT) == alGetInteger(AL_DEFAULT_RESAMPLER_SOFT));
  CHECK_ERROR(alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, count), AL_INVALID_VALUE);
  Signal spikes(8000);
  for (int i = 0; i < 8000; i += 100) spikes[i] = 1;
  play(buffer(spikes, AL_FORMAT_MONO_FLOAT32, kRate / 2));
  render(1000);
  for (ALint index = 0; index < count; ++index) {
    if (std::string(alGetStringiSOFT(AL_RESAMPLER_NAME_SOFT, index)) == "Linear")
      alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, index);
  }
  CHECK(render(1000)[601] == about(0.5));
}

TEST_CASE_FIXTURE(Stereo, "direct channels, more channels, and spatialising") {
  std::vector<ALshort> quad;
  for (int i = 0; i < kRate; ++i) quad.insert(quad.end(), {8192, 4096, 16384, 16384});
  alSourcei(source, AL_DIRECT_CHANNELS_SOFT, AL_TRUE);
  play(buffer(quad, AL_FORMAT_QUAD16));
  CHECK((settled(0) == about(0.25) && settled(1) == about(0.125)));
  alSourcei(source, AL_DIRECT_CHANNELS_SOFT, AL_FALSE);
  alSource3f(source, AL_POSITION, 0, 0, -2);
  const double unplaced = settled();
  CHECK(unplaced > 0.4);
  alSourcei(source, AL_SOURCE_SPATIALIZE_SOFT, AL_TRUE);
  const double near = settled();
  alSource3f(source, AL_POSITION, 0, 0, -8);
  CHECK(settled() == about(near / 4));
  alSourcei(source, AL_SOURCE_SPATIALIZE_SOFT, AL_FALSE);
  CHECK(settled() == about(unplaced));
}

TEST_CASE_FIXTURE(Stereo, "ALC_SOFT_HRTF, and a reset that keeps the sources playing") {
  play(steady());
  render(500);
  CHECK(alcResetDeviceSOFT(device, format(ALC_STEREO_SOFT, ALC_TRUE).data()));
  CHECK((device_value(ALC_HRTF_SOFT) == ALC_TRUE &&
         device_value(ALC_HRTF_STATUS_SOFT) == ALC_HRTF_ENABLED_SOFT));
  CHECK(device_value(ALC_NUM_HRTF_SPECIFIERS_SOFT) >= 1);
  CHECK(first_sound(render(500)) < 200);
  CHECK(get(AL_SAMPLE_OFFSET) == 1000);
  CHECK(alcResetDeviceSOFT(device, format(ALC_QUAD_SOFT, ALC_TRUE).data()));
  CHECK(device_value(ALC_HRTF_STATUS_SOFT) == differs_since(24, "HRTF on other layouts",
                                                            ALC_HRTF_UNSUPPORTED_FORMAT_SOFT,
                                                            ALC_HRTF_DISABLED_SOFT));
}

TEST_CASE_FIXTURE(Loopback, "ALC_SOFT_loopback sample types") {
  CHECK(alcIsRenderFormatSupportedSOFT(device, 44100, ALC_6POINT1_SOFT, ALC_UNSIGNED_INT_SOFT));
  CHECK_FALSE(alcIsRenderFormatSupportedSOFT(device, 44100, ALC_MONO_SOFT, 0x1234));
  alcResetDeviceSOFT(device, format(ALC_MONO_SOFT, ALC_FALSE, ALC_UNSIGNED_SHORT_SOFT).data());
  play(steady());
  std::array<ALCushort, 500> out{};
  alcRenderSamplesSOFT(device, out.data(), 500);
  CHECK(std::abs(out.back() - 49152) <= differs("dither", 0, 1));
}

TEST_CASE_FIXTURE(Loopback, "ALC_EXT_thread_local_context") {
  alcMakeContextCurrent(nullptr);
  std::array<bool, 2> seen{};
  std::thread([&] {
    seen[0] =
        alcSetThreadContext(context) && alIsSource(source) && alcGetThreadContext() == context;
    seen[1] = alcSetThreadContext(nullptr) && !alIsSource(source);
  }).join();
  CHECK(seen == std::array{true, true});
  CHECK(alcGetCurrentContext() == nullptr);
}

TEST_CASE("6.1 a playback device runs by itself, and ALC_SOFT_pause_device holds it") {
  ALCdevice* device = alcOpenDevice(alcGetString(nullptr, ALC_DEFAULT_DEVICE_SPECIFIER));
  REQUIRE(device != nullptr);
  ALCcontext* context = alcCreateContext(device, std::array{ALC_FREQUENCY, 32000, 0}.data());
  alcMakeContextCurrent(context);
  ALuint source = 0;
  ALint value = 0;
  alcGetIntegerv(device, ALC_FREQUENCY, 1, &value);
  CHECK(value == 32000);
  alGenSources(1, &source);
  alSourcei(source, AL_BUFFER, static_cast<ALint>(Loopback::steady(480)));
  alcDevicePauseSOFT(device);
  alSourcePlay(source);
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  alGetSourcei(source, AL_SOURCE_STATE, &value);
  CHECK(value == AL_PLAYING);
  alcDeviceResumeSOFT(device);
  for (int wait = 0; wait < 3000 && value == AL_PLAYING; ++wait) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    alGetSourcei(source, AL_SOURCE_STATE, &value);
  }
  CHECK(value == AL_STOPPED);
  alcDestroyContext(context);
  CHECK(alcCloseDevice(device) == ALC_TRUE);
}

}  // namespace
}  // namespace earshot::test
