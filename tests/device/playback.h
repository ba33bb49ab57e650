#pragma once

#include <sys/resource.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "conformance/loopback.h"
#include "support/sandbox.h"

namespace earshot::test {

/// Polls until a condition holds, for up to a minute.
template <class Condition>
[[nodiscard]] bool comes_true(const Condition& holds) {
  for (int i = 0; i < 60000; ++i) {
    if (holds()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

inline ALint source_value(ALuint source, ALenum attribute) {
  ALint value = -1;
  alGetSourcei(source, attribute, &value);
  return value;
}

inline ALuint steady_buffer(int frames, int channels = 1, int rate = 44100) {
  const std::vector<ALshort> samples(static_cast<std::size_t>(frames) * channels, 8192);
  ALuint buffer = 0;
  alGenBuffers(1, &buffer);
  alBufferData(buffer, channels == 1 ? AL_FORMAT_MONO16 : AL_FORMAT_STEREO16, samples.data(),
               2 * frames * channels, rate);
  return buffer;
}

inline ALuint source_with(ALuint buffer) {
  ALuint source = 0;
  alGenSources(1, &source);
  alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
  return source;
}

/// A current context on a device with a mixing thread.
struct Playback {
  explicit Playback(const std::string& sink = "null", const std::vector<ALCint>& attributes = {0}) {
    setenv("EARSHOT_DEVICE", sink.c_str(), 1);
    device = alcOpenDevice(nullptr);
    unsetenv("EARSHOT_DEVICE");
    context = alcCreateContext(device, attributes.data());
    REQUIRE(alcMakeContextCurrent(context) == ALC_TRUE);
  }
  ~Playback() { alcCloseDevice(device); }
  Playback(const Playback&) = delete;
  Playback& operator=(const Playback&) = delete;

  [[nodiscard]] ALCint value(ALCenum which) const {
    ALCint found = -1;
    alcGetIntegerv(device, which, 1, &found);
    return found;
  }

  /// Makes the device's file fail as on a full disk, and returns whether the device was lost.
  [[nodiscard]] bool fill_disk() const {
    return fill_disk([this] { return value(ALC_CONNECTED) == ALC_FALSE; });
  }

  /// Keeps the disk full until `is_lost` returns true, and returns whether it did.
  template <class Condition>
  [[nodiscard]] static bool fill_disk(const Condition& is_lost) {
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit full{1, usual.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &full);
    const bool lost = comes_true(is_lost);
    setrlimit(RLIMIT_FSIZE, &usual);
    return lost;
  }

  /// Returns once the mixing thread has taken all calls so far, and has played on from there.
  static void wait_for_mixer() {
    const ALuint buffer = steady_buffer(600);
    const ALuint source = source_with(buffer);
    alSourcePlay(source);
    REQUIRE(comes_true([&] { return source_value(source, AL_SOURCE_STATE) == AL_STOPPED; }));
    alDeleteSources(1, &source);
    alDeleteBuffers(1, &buffer);
  }

  ALCdevice* device;
  ALCcontext* context;
};

}  // namespace earshot::test
