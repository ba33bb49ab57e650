// Calls beside rendering, beside a program's own callbacks, and in the child of a fork. A fault
// here is a deadlock, so each case runs in a process that an alarm ends.

#include <atomic>
#include <cstring>
#include <functional>
#include <mutex>

#include "device/playback.h"
#include "support/child.h"

namespace earshot::test {
namespace {

/// A playing source whose buffer's callback runs `work`, and then gives silence.
struct CallbackSource {
  explicit CallbackSource(std::function<void()> its_work) : work(std::move(its_work)) {
    ALuint buffer = 0;
    alGenBuffers(1, &buffer);
    const auto give_silence = [](void* self, void* data, ALsizei bytes) {
      static_cast<CallbackSource*>(self)->work();
      std::memset(data, 0, bytes);
      return bytes;
    };
    alBufferCallbackSOFT(buffer, AL_FORMAT_MONO16, kRate, give_silence, this);
    source = source_with(buffer);
    alSourcePlay(source);
  }
  ~CallbackSource() { alDeleteSources(1, &source); }
  CallbackSource(const CallbackSource&) = delete;
  CallbackSource& operator=(const CallbackSource&) = delete;

  std::function<void()> work;
  ALuint source = 0;
};

TEST_CASE("calls go on, and answer rightly, while another thread is stuck in rendering") {
  CHECK(status_of_child([] {
          const Loopback loopback;
          loopback.play(Loopback::steady(100));
          loopback.render(500);
          std::mutex decoder;
          std::atomic<bool> is_stuck = false;
          const CallbackSource stream([&] {
            is_stuck = true;
            const std::lock_guard lock(decoder);
          });
          std::unique_lock held(decoder);
          std::thread audio([&] { loopback.render(1024); });
          bool is_right = comes_true([&] { return is_stuck.load(); });
          is_right = is_right && loopback.get(AL_SOURCE_STATE) == AL_STOPPED;
          alListenerf(AL_GAIN, 0.5F);
          const ALuint later = source_with(Loopback::steady());
          alSourcePlay(later);
          is_right = is_right && source_value(later, AL_SOURCE_STATE) == AL_PLAYING;
          held.unlock();
          audio.join();
          // Half of full scale, at half the gain.
          return is_right && loopback.settled() == 0.25 && alGetError() == AL_NO_ERROR;
        }) == 0);
}

TEST_CASE("a stream is played whole while another thread renders without a break") {
  const Loopback loopback;
  constexpr int kBuffers = 200;
  constexpr int kFrames = 100;
  std::atomic<bool> is_done = false;
  std::ptrdiff_t heard = 0;
  std::thread audio([&] {
    while (!is_done) heard += std::ranges::count(loopback.render(64), 0.5F);
  });
  ALuint buffer = Loopback::steady(kFrames);
  for (int played = 0; played < kBuffers; ++played) {
    alSourceQueueBuffers(loopback.source, 1, &buffer);
    alSourcePlay(loopback.source);
    CHECK(comes_true([&] { return loopback.get(AL_SOURCE_STATE) == AL_STOPPED; }));
    alSourceUnqueueBuffers(loopback.source, 1, &buffer);
  }
  is_done = true;
  audio.join();
  CHECK(alGetError() == AL_NO_ERROR);
  CHECK(heard == kBuffers * kFrames);
}

TEST_CASE("a buffer's callback can make calls, and stop its own source") {
  CHECK(status_of_child([] {
          const Loopback loopback;
          ALint state = 0;
          const CallbackSource stream([&] {
            state = loopback.get(AL_SOURCE_STATE);
            alSourceStop(stream.source);
          });
          loopback.render(1024);
          return state == AL_INITIAL && source_value(stream.source, AL_SOURCE_STATE) == AL_STOPPED;
        }) == 0);
}

TEST_CASE("a call that waits for a buffer's callback lets that callback make calls") {
  using Call = void (*)(const Playback&, ALuint source);
  const std::array<Call, 6> calls{
      [](const Playback&, ALuint source) { alSourceStop(source); },
      [](const Playback&, ALuint source) { alDeleteSources(1, &source); },
      [](const Playback& playback, ALuint) { alcDestroyContext(playback.context); },
      [](const Playback& playback, ALuint) { alcDevicePauseSOFT(playback.device); },
      [](const Playback& playback, ALuint) { alcCloseDevice(playback.device); },
      [](const Playback& playback, ALuint) {
        alcResetDeviceSOFT(playback.device, std::array{ALC_FREQUENCY, 32000, 0}.data());
      }};
  for (const Call& call : calls) {
    CAPTURE(&call - calls.data());
    CHECK(status_of_child([call] {
            const Playback playback;
            std::atomic<bool> has_begun = false;
            std::atomic<bool> has_ended = false;
            const CallbackSource stream([&] {
              if (has_begun.exchange(true)) return;
              // Long enough for the other call to begin. If it is late, the case only proves less.
              std::this_thread::sleep_for(std::chrono::milliseconds(50));
              alGetFloat(AL_SPEED_OF_SOUND);
              has_ended = true;
            });
            if (!comes_true([&] { return has_begun.load(); })) return false;
            call(playback, stream.source);
            return has_ended.load();
          }) == 0);
  }
}

TEST_CASE_FIXTURE(Playback, "no event arrives once the call that disables its type has returned") {
  static std::atomic<int> begun = 0;
  static std::atomic<int> ended = 0;
  alEventCallbackSOFT(
      [](ALenum, ALuint, ALuint, ALsizei, const ALchar*, void*) {
        ++begun;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
        alGetFloat(AL_SPEED_OF_SOUND);
        ++ended;
      },
      nullptr);
  const ALuint source = source_with(steady_buffer(44100));
  const ALenum type = AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT;
  for (int round = 0; round < 10; ++round) {
    const int before = begun;
    alEventControlSOFT(1, &type, AL_TRUE);
    for (int i = 0; i < 10; ++i) {
      alSourcePlay(source);
      alSourceStop(source);
    }
    // In every other round, a callback is running when its type is disabled.
    if (round % 2 == 1) REQUIRE(comes_true([&] { return begun > before; }));
    alEventControlSOFT(1, &type, AL_FALSE);
    const int delivered = ended;
    wait_for_mixer();
    CHECK(begun == delivered);
  }
}

TEST_CASE("a forked child can clean up and exit, and its parent plays on") {
  const Sandbox box;
  constexpr int kFrames = kRate / 4;
  setenv("EARSHOT_SAVE", box.path("take.json").c_str(), 1);
  {
    const Playback playback("wav:" + box.path("out.wav").string());
    unsetenv("EARSHOT_SAVE");
    const ALenum type = AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT;
    alEventCallbackSOFT([](ALenum, ALuint, ALuint, ALsizei, const ALchar*, void*) {}, nullptr);
    ALCdevice* microphone = alcCaptureOpenDevice("null", kRate, AL_FORMAT_MONO16, kRate);
    REQUIRE(microphone != nullptr);
    alcCaptureStart(microphone);
    ALuint source = source_with(steady_buffer(kFrames, 2, kRate));
    alSourcePlay(source);
    for (int child = 0; child < 20; ++child) {
      // Events add a thread, which keeps the device from being destroyed when it is closed.
      if (child == 10) alEventControlSOFT(1, &type, AL_TRUE);
      CHECK(status_of_child([&] {
              alcDevicePauseSOFT(playback.device);
              alDeleteSources(1, &source);
              alcCaptureCloseDevice(microphone);
              alcDestroyContext(playback.context);
              alcCloseDevice(playback.device);
              return true;
            }) == 0);
    }
    REQUIRE(comes_true([&] { return source_value(source, AL_SOURCE_STATE) == AL_STOPPED; }));
    alcCaptureCloseDevice(microphone);
  }
  box.must("earshot render take.json -o take.wav");
  for (const char* file : {"out.wav", "take.wav"})
    CHECK(std::ranges::count(box.decode(file).channel(0), 0.25F) == kFrames);
}

TEST_CASE_FIXTURE(Loopback, "a forked child renders on with its parent's loopback device") {
  play(steady());
  CHECK(settled() == 0.5);
  CHECK(status_of_child([this] {
          alSourcef(source, AL_GAIN, 0.5F);
          return settled() == 0.25;
        }) == 0);
  CHECK(settled() == 0.5);
}

TEST_CASE_FIXTURE(Playback, "a forked child finds its parent's device lost, and opens its own") {
  CHECK(status_of_child([this] {
          if (value(ALC_CONNECTED) != ALC_FALSE) return false;
          const Playback own;
          wait_for_mixer();
          return own.value(ALC_CONNECTED) == ALC_TRUE;
        }) == 0);
}

}  // namespace
}  // namespace earshot::test
