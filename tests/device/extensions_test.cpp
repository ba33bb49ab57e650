// The extensions that the OpenAL Soft of Debian 12 lacks, or that have rulings of our own.

#include <cmath>
#include <mutex>
#include <numeric>

#include "device/playback.h"

namespace earshot::test {
namespace {

std::vector<float> last_frame(const Loopback& rig) {
  const Signal out = rig.render(512);
  return {out.end() - rig.channels, out.end()};
}

ALuint steady_channels(const Signal& frame, ALenum format) {
  Signal samples;
  for (int i = 0; i < kRate / 4; ++i) samples.insert(samples.end(), frame.begin(), frame.end());
  return Loopback::buffer(samples, format);
}

TEST_CASE("direct channels drop or fold what has no speaker, and 5.1 keeps its surrounds on 6.1") {
  const auto played = [](ALCint layout, int channels, ALint direct) {
    const Loopback rig(layout, channels);
    alSourcei(rig.source, AL_DIRECT_CHANNELS_SOFT, direct);
    alSourcei(rig.source, AL_SOURCE_SPATIALIZE_SOFT, AL_TRUE);
    rig.play(steady_channels({1, 2, 0, 4, 5, 6}, AL_FORMAT_51CHN32));
    return last_frame(rig);
  };
  CHECK(played(ALC_6POINT1_SOFT, 7, AL_DROP_UNMATCHED_SOFT) == Signal{1, 2, 0, 4, 0, 5, 6});
  CHECK(played(ALC_STEREO_SOFT, 2, AL_DROP_UNMATCHED_SOFT) == Signal{1, 2});
  CHECK(played(ALC_STEREO_SOFT, 2, AL_REMIX_UNMATCHED_SOFT)[1] == about(2 + 6 * std::sqrt(0.5)));
}

TEST_CASE("a source's radius blurs its direction") {
  const Loopback rig(ALC_STEREO_SOFT, 2);
  alDistanceModel(AL_NONE);
  alSource3f(rig.source, AL_POSITION, 5, 0, 0);
  rig.play(Loopback::steady());
  // The stereo law, on the mean direction to a sphere.
  for (const auto& [radius, rightward] : {std::pair{0.0F, 1.0}, {3, 0.9}, {5, 0.5}, {25, 0.1}}) {
    alSourcef(rig.source, AL_SOURCE_RADIUS, radius);
    const Signal frame = last_frame(rig);
    CHECK(frame[0] / frame[1] == about((1 - rightward) / (1 + rightward)));
    CHECK(std::hypot(frame[0], frame[1]) == about(0.5));
  }
}

TEST_CASE("stereo angles move a stereo sound's channels") {
  const Loopback rig(ALC_QUAD_SOFT, 4);
  rig.play(steady_channels({0.25, 0.5}, AL_FORMAT_STEREO_FLOAT32));
  CHECK(last_frame(rig) == Signal{0.25, 0.5, 0, 0});
  std::array angles{static_cast<float>(-0.75 * kPi), static_cast<float>(0.25 * kPi)};
  alSourcefv(rig.source, AL_STEREO_ANGLES, angles.data());
  const Signal expected{0.5, 0, 0, 0.25};
  CHECK(max_error(last_frame(rig), 0, 4,
                  [&](double i) { return expected[static_cast<std::size_t>(i)]; }) < 1e-6);
  CHECK_ERROR(alSourcefv(rig.source, AL_STEREO_ANGLES, std::array{0.0F, NAN}.data()),
              AL_INVALID_VALUE);
  alGetSourcefv(rig.source, AL_STEREO_ANGLES, angles.data());
  CHECK(angles[0] == about(-0.75 * kPi));
}

TEST_CASE("a sound field stays in the world as the listener turns, unless it is relative") {
  const auto half = static_cast<float>(std::sqrt(0.5));
  // From the left, in FuMa.
  for (const auto& [frame, format] : {std::pair{Signal{half, 0, 1, 0}, AL_FORMAT_BFORMAT3D_FLOAT32},
                                      {Signal{half, 0, 1}, AL_FORMAT_BFORMAT2D_FLOAT32}}) {
    const Loopback rig(ALC_STEREO_SOFT, 2);
    const ALuint buffer = steady_channels(frame, format);
    ALint channels = 0;
    alGetBufferi(buffer, AL_CHANNELS, &channels);
    CHECK(channels == std::ssize(frame));
    rig.play(buffer);
    const Signal left = last_frame(rig);
    CHECK(left[0] > 3 * std::abs(left[1]));
    const std::array<ALfloat, 6> behind{0, 0, 1, 0, 1, 0};
    alListenerfv(AL_ORIENTATION, behind.data());
    CHECK(last_frame(rig)[1] == about(left[0]));
    alSourcei(rig.source, AL_SOURCE_RELATIVE, AL_TRUE);
    CHECK(last_frame(rig)[0] == about(left[0]));
    alSourcefv(rig.source, AL_ORIENTATION, behind.data());
    CHECK(last_frame(rig)[1] == about(left[0]));
  }
}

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

struct EventLog {
  std::mutex mutex;
  std::vector<std::array<ALuint, 3>> events;

  EventLog() {
    alEventCallbackSOFT(
        [](ALenum type, ALuint object, ALuint value, ALsizei /*length*/, const ALchar* /*message*/,
           void* user) {
          alGetError();  // it may call the library
          auto& log = *static_cast<EventLog*>(user);
          const std::lock_guard lock(log.mutex);
          log.events.push_back({static_cast<ALuint>(type), object, value});
        },
        this);
    const std::array types{AL_EVENT_TYPE_BUFFER_COMPLETED_SOFT,
                           AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT,
                           AL_EVENT_TYPE_DISCONNECTED_SOFT};
    alEventControlSOFT(3, types.data(), AL_TRUE);
  }
  ~EventLog() { alEventCallbackSOFT(nullptr, nullptr); }
  EventLog(const EventLog&) = delete;
  EventLog& operator=(const EventLog&) = delete;

  bool comes_to_be(const std::vector<std::array<ALuint, 3>>& expected) {
    const bool all = comes_true([&] {
      const std::lock_guard lock(mutex);
      return events.size() >= expected.size();
    });
    const std::lock_guard lock(mutex);
    return all && std::exchange(events, {}) == expected;
  }
};

TEST_CASE_FIXTURE(Loopback, "events tell of states and completed buffers, with no call to ask") {
  EventLog log;
  CHECK(alGetPointerSOFT(AL_EVENT_CALLBACK_USER_PARAM_SOFT) == &log);
  const std::array buffers{steady(100), steady(100), steady(100)};
  alSourceQueueBuffers(source, 3, buffers.data());
  alSourcePlay(source);
  render(250);
  CHECK(log.comes_to_be({{AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT, source, AL_PLAYING},
                         {AL_EVENT_TYPE_BUFFER_COMPLETED_SOFT, source, 2}}));
  render(250);
  CHECK(log.comes_to_be({{AL_EVENT_TYPE_BUFFER_COMPLETED_SOFT, source, 1},
                         {AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT, source, AL_STOPPED}}));
  alSourcePlay(source);
  alSourceStop(source);
  CHECK(log.comes_to_be({{AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT, source, AL_PLAYING},
                         {AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT, source, AL_STOPPED}}));
}

TEST_CASE("closing a device closes its sink at once, even with events on") {
  const Sandbox box;
  const auto open_files = [] {
    return std::ranges::distance(std::filesystem::directory_iterator("/proc/self/fd"));
  };
  const auto before = open_files();
  {
    const Playback playback("wav:" + box.path("out.wav").string());
    const EventLog log;
    REQUIRE(open_files() > before);
  }
  CHECK(open_files() == before);
}

TEST_CASE("a program's signal handlers never run on the library's threads") {
  const Playback playback;
  const EventLog log;
  std::signal(SIGUSR1, [](int /*signal*/) {});
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGUSR1);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  kill(getpid(), SIGUSR1);
  Playback::wait_for_mixer();
  const timespec at_once{};
  CHECK(sigtimedwait(&signals, nullptr, &at_once) == SIGUSR1);
}

TEST_CASE("sources hold on a lost device if asked, and play on once it is reopened") {
  const Sandbox box;
  const Playback playback("wav:" + box.path("out.wav").string());
  alDisable(AL_STOP_SOURCES_ON_DISCONNECT_SOFT);
  const ALuint music = source_with(steady_buffer(44100 * 100));
  alSourcePlay(music);
  EventLog log;
  REQUIRE(playback.fill_disk());
  CHECK(log.comes_to_be({{AL_EVENT_TYPE_DISCONNECTED_SOFT, 0, 0}}));
  CHECK(source_value(music, AL_SOURCE_STATE) == AL_PLAYING);
  const ALint offset = source_value(music, AL_SAMPLE_OFFSET);
  CHECK(alcReopenDeviceSOFT(playback.device, "wav:other.wav", nullptr) == ALC_FALSE);
  CHECK(alcGetError(playback.device) == ALC_INVALID_VALUE);
  CHECK(playback.value(ALC_CONNECTED) == ALC_FALSE);
  CHECK(alcReopenDeviceSOFT(playback.device, "null", std::array{ALC_FREQUENCY, 44100, 0}.data()) ==
        ALC_TRUE);
  CHECK(playback.value(ALC_CONNECTED) == ALC_TRUE);
  CHECK(playback.value(ALC_FREQUENCY) == 44100);
  CHECK(comes_true([&] { return source_value(music, AL_SAMPLE_OFFSET) > offset; }));
}

TEST_CASE(
    "the limiter is on for playback unless it is turned off, and off for loopback unless on") {
  const auto peak_with = [](const std::vector<ALCint>& attributes) {
    const Sandbox box;
    {
      const Playback playback("wav:" + box.path("out.wav").string(), attributes);
      alListenerf(AL_GAIN, 8);
      const ALuint source = source_with(steady_buffer(2000, 2, kRate));
      alSourcePlay(source);
      REQUIRE(comes_true([&] { return source_value(source, AL_SOURCE_STATE) == AL_STOPPED; }));
    }
    return std::ranges::max(box.decode("out.wav").interleaved);
  };
  CHECK(peak_with({0}) == about(1));
  CHECK(peak_with({ALC_OUTPUT_LIMITER_SOFT, ALC_FALSE, 0}) == 2);
  for (const ALCint limiter : {ALC_DONT_CARE_SOFT, ALC_TRUE}) {
    const Loopback rig;
    std::vector<ALCint> attributes = Loopback::format(ALC_MONO_SOFT);
    attributes[9] = limiter;
    alcResetDeviceSOFT(rig.device, attributes.data());
    CHECK(rig.device_value(ALC_OUTPUT_LIMITER_SOFT) == (limiter == ALC_TRUE ? 1 : 0));
    rig.play(Loopback::steady());
    CHECK(rig.settled() == 0.5);
    alListenerf(AL_GAIN, 4);
    CHECK(rig.settled() == about(limiter == ALC_TRUE ? 1 : 2));
  }
}

TEST_CASE("the output mode chooses a playback device's speakers, and ALC names the HRTF in use") {
  CHECK(Playback().value(ALC_OUTPUT_MODE_SOFT) == ALC_STEREO_BASIC_SOFT);
  for (const ALCint mode : {ALC_MONO_SOFT, ALC_SURROUND_5_1_SOFT, ALC_STEREO_HRTF_SOFT}) {
    const Playback playback("null", {ALC_OUTPUT_MODE_SOFT, mode, 0});
    CHECK(playback.value(ALC_OUTPUT_MODE_SOFT) == mode);
    CHECK(std::string(alcGetString(playback.device, ALC_HRTF_SPECIFIER_SOFT)) ==
          (mode == ALC_STEREO_HRTF_SOFT ? "MIT KEMAR" : ""));
  }
}

}  // namespace
}  // namespace earshot::test
