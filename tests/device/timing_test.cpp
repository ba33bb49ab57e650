// Lengths, clocks, starts at a time, and callback buffers.

#include <numeric>

#include "device/playback.h"

namespace earshot::test {
namespace {

TEST_CASE_FIXTURE(Loopback, "buffers and sources tell their lengths") {
  const std::array buffers{steady(1200, 24000), steady(2400, 24000)};
  alSourceQueueBuffers(source, 2, buffers.data());
  ALint frames = 0;
  ALfloat seconds = 0;
  alGetBufferi(buffers[0], AL_SAMPLE_LENGTH_SOFT, &frames);
  alGetBufferf(buffers[0], AL_SEC_LENGTH_SOFT, &seconds);
  CHECK(frames == 1200);
  CHECK(seconds == 0.05F);
  CHECK(get(AL_SAMPLE_LENGTH_SOFT) == 3600);
  CHECK(get(AL_BYTE_LENGTH_SOFT) == 7200);
  ALdouble exact = 0;
  alGetSourcedSOFT(source, AL_SEC_LENGTH_SOFT, &exact);
  CHECK(exact == 0.15);
  CHECK_ERROR(alSourcei(source, AL_SAMPLE_LENGTH_SOFT, 1), AL_INVALID_OPERATION);
}

TEST_CASE_FIXTURE(Loopback,
                  "the clock counts rendered time through a change of rate, and dates offsets") {
  render(480);
  play(steady(kRate, 12000));
  render(4801);
  std::array<ALint64SOFT, 2> pair{};
  alGetSourcei64vSOFT(source, AL_SAMPLE_OFFSET_CLOCK_SOFT, pair.data());
  CHECK(pair == std::array<ALint64SOFT, 2>{ALint64SOFT{4801} << 30, 110'020'833});
  std::array<ALdouble, 2> seconds{};
  alGetSourcedvSOFT(source, AL_SEC_OFFSET_LATENCY_SOFT, seconds.data());
  CHECK(seconds == std::array{4801.0 / kRate, 0.0});
  CHECK_ERROR(alGetSourcedvSOFT(source, AL_SAMPLE_OFFSET_LATENCY_SOFT, seconds.data()),
              AL_INVALID_ENUM);
  std::vector<ALCint> slower = format(ALC_MONO_SOFT);
  slower[1] = 8000;
  alcResetDeviceSOFT(device, slower.data());
  render(800);
  alcGetInteger64vSOFT(device, ALC_DEVICE_CLOCK_LATENCY_SOFT, 2, pair.data());
  CHECK(pair == std::array<ALint64SOFT, 2>{210'020'833, 0});
}

TEST_CASE_FIXTURE(Loopback, "a source that is played at a time starts on that frame") {
  alSourcei(source, AL_BUFFER, static_cast<ALint>(steady()));
  render(1000);
  alSourcePlayAtTimeSOFT(source, 100'010'000);  // 4800.48 frames
  CHECK(first_sound(render(3000)) == 3000);
  CHECK(get(AL_SOURCE_STATE) == AL_PLAYING);
  CHECK(get(AL_SAMPLE_OFFSET) == 0);
  alSourcef(source, AL_GAIN, 0.5);
  const Signal out = render(1000);
  CHECK(max_error(out, 0, 1000, [](double frame) { return frame < 801 ? 0 : 0.25; }) == 0);
  alSourcePlayAtTimeSOFT(source, 120'000'000);
  render(100);
  alSourceStop(source);
  CHECK(first_sound(render(2000)) == 2000);
  alSourcePlayAtTimeSOFT(source, 5);
  CHECK(first_sound(render(100)) == 0);
  CHECK_ERROR(alSourcePlayAtTimeSOFT(source, -1), AL_INVALID_VALUE);
}

TEST_CASE_FIXTURE(Loopback, "a waiting start keeps its time through a pause and a change of rate") {
  alSourcei(source, AL_BUFFER, static_cast<ALint>(steady()));
  alSourcePlayAtTimeSOFT(source, 100'000'000);
  render(1000);
  alSourcePause(source);
  render(1000);
  alSourcePlay(source);
  CHECK(first_sound(render(400)) == 400);
  std::vector<ALCint> slower = format(ALC_MONO_SOFT);
  slower[1] = kRate / 2;
  alcResetDeviceSOFT(device, slower.data());
  CHECK(first_sound(render(2000)) == 1200);
}

TEST_CASE("a waiting start leaves from where the source is by then, in blocks of any size") {
  const auto played = [](int block) {
    const Loopback rig;
    alEnable(AL_DISTANCE_DELAY_MODEL_AAX);
    alSpeedOfSound(100);
    alSourcei(rig.source, AL_BUFFER, static_cast<ALint>(Loopback::steady()));
    alSource3f(rig.source, AL_POSITION, 1, 0, 0);
    alSourcePlayAtTimeSOFT(rig.source, 100'000'000);
    rig.render(400);
    alSource3f(rig.source, AL_POSITION, 10, 0, 0);
    rig.render(200);
    alSourcef(rig.source, AL_GAIN, 0.5);
    Signal out;
    while (out.size() < 9990) std::ranges::copy(rig.render(block), std::back_inserter(out));
    return out;
  };
  const Signal out = played(9990);
  CHECK(first_sound(out) + 600 == 4800 + 4800);
  CHECK(out.back() == about(0.025));
  CHECK((played(37) == out));
}

/// Counts up from 1 until it has given `end` frames.
struct Counter {
  int given = 0;
  int end = 5000;

  static ALsizei fill(void* user, void* data, ALsizei bytes) {
    auto& counter = *static_cast<Counter*>(user);
    const int frames = std::min(bytes / 4, counter.end - counter.given);
    std::iota(static_cast<float*>(data), static_cast<float*>(data) + frames,
              static_cast<float>(counter.given + 1));
    counter.given += frames;
    return 4 * frames;
  }
};

TEST_CASE_FIXTURE(Loopback,
                  "a callback buffer plays what its function gives, until that runs short") {
  Counter counter;
  const ALuint buffer = steady(1);
  CHECK_ERROR(alBufferCallbackSOFT(buffer, AL_FORMAT_MONO_FLOAT32, kRate, nullptr, nullptr),
              AL_INVALID_VALUE);
  alBufferCallbackSOFT(buffer, AL_FORMAT_MONO_FLOAT32, kRate, Counter::fill, &counter);
  void* user = nullptr;
  alGetBufferPtrSOFT(buffer, AL_BUFFER_CALLBACK_USER_PARAM_SOFT, &user);
  CHECK(user == &counter);
  CHECK_ERROR(alSourceQueueBuffers(source, 1, &buffer), AL_INVALID_OPERATION);
  play(buffer);
  CHECK_ERROR(source_with(buffer), AL_INVALID_OPERATION);
  CHECK_ERROR(alSourcei(source, AL_SAMPLE_OFFSET, 5), AL_INVALID_VALUE);
  CHECK(max_error(render(6000), 0, 6000,
                  [](double frame) { return frame < 5000 ? frame + 1 : 0; }) == 0);
  CHECK(get(AL_SOURCE_STATE) == AL_STOPPED);

  counter.end = 1'000'000;
  alSourcePlay(source);
  CHECK(render(1000)[999] == 6000);
  alSourceStop(source);
  const int given = counter.given;
  CHECK(render(1000)[0] == about(6001 * 63 / 64.0));
  CHECK(counter.given == given);
}

TEST_CASE("a callback buffer sounds as a plain one, at any pitch and to its end") {
  for (const ALfloat pitch : {1.3F, 200.0F}) {
    const auto played = [pitch](bool by_callback) {
      const Loopback rig;
      Counter counter{.end = static_cast<int>(2500 * pitch)};
      Signal samples(counter.end);
      std::iota(samples.begin(), samples.end(), 1.0F);
      const ALuint buffer = Loopback::buffer(samples, AL_FORMAT_MONO_FLOAT32);
      if (by_callback)
        alBufferCallbackSOFT(buffer, AL_FORMAT_MONO_FLOAT32, kRate, Counter::fill, &counter);
      alSourcef(rig.source, AL_PITCH, pitch);
      rig.play(buffer);
      return rig.render(4000);
    };
    CHECK_MESSAGE((played(true) == played(false)), "pitch ", pitch);
  }
}

}  // namespace
}  // namespace earshot::test
