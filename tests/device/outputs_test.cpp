// Events, and what devices do: closing, reopening, limiting and choosing speakers.

#include <mutex>

#include "device/playback.h"

namespace earshot::test {
namespace {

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
