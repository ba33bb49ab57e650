#include "bench/playback.h"

#include <AL/alext.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <fstream>
#include <stdexcept>
#include <thread>
#include <vector>

namespace earshot::bench {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

struct LiveDevice {
  LiveDevice(const foreign::OpenAlLibrary& loaded, const std::string& sink, bool binaural)
      : library(loaded) {
    setenv("EARSHOT_DEVICE", sink.c_str(), 1);
    device = alcOpenDevice(nullptr);
    unsetenv("EARSHOT_DEVICE");
    const std::array<ALCint, 7> attributes{ALC_HRTF_SOFT, binaural ? 1 : 0, ALC_MONO_SOURCES,
                                           4096,          ALC_FREQUENCY,    48000};
    context = alcCreateContext(device, attributes.data());
    alcMakeContextCurrent(context);
    if (context == nullptr || value(ALC_HRTF_SOFT) != attributes[1])
      throw std::runtime_error(library.name() + " refused the device");
  }
  ~LiveDevice() {
    alcMakeContextCurrent(nullptr);
    alcDestroyContext(context);
    alcCloseDevice(device);
  }
  LiveDevice(const LiveDevice&) = delete;
  LiveDevice& operator=(const LiveDevice&) = delete;

  [[nodiscard]] ALCint value(ALCenum which) const {
    ALCint found = 0;
    alcGetIntegerv(device, which, 1, &found);
    return found;
  }

  [[nodiscard]] ALuint buffer_of(const std::vector<ALshort>& samples) const {
    ALuint buffer = 0;
    alGenBuffers(1, &buffer);
    alBufferData(buffer, AL_FORMAT_MONO16, samples.data(), static_cast<ALsizei>(2 * samples.size()),
                 44100);
    return buffer;
  }

  const foreign::OpenAlLibrary& library;
  EARSHOT_LOADED(alBufferData);
  EARSHOT_LOADED(alDeleteBuffers);
  EARSHOT_LOADED(alDeleteSources);
  EARSHOT_LOADED(alGenBuffers);
  EARSHOT_LOADED(alGenSources);
  EARSHOT_LOADED(alSource3f);
  EARSHOT_LOADED(alSourcePlay);
  EARSHOT_LOADED(alSourcef);
  EARSHOT_LOADED(alSourcei);
  EARSHOT_LOADED(alcCloseDevice);
  EARSHOT_LOADED(alcCreateContext);
  EARSHOT_LOADED(alcDestroyContext);
  EARSHOT_LOADED(alcDevicePauseSOFT);
  EARSHOT_LOADED(alcGetIntegerv);
  EARSHOT_LOADED(alcMakeContextCurrent);
  EARSHOT_LOADED(alcOpenDevice);
  ALCdevice* device = nullptr;
  ALCcontext* context = nullptr;
};

double resident_megabytes() {
  double size = 0;
  double pages = 0;
  std::ifstream("/proc/self/statm") >> size >> pages;
  return pages * getpagesize() / 1e6;
}

/// Makes the device's file fail, as on a full disk.
void lose(const LiveDevice& al) {
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit full{1, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &full);
  while (al.value(ALC_CONNECTED) == ALC_TRUE) std::this_thread::sleep_for(1ms);
  setrlimit(RLIMIT_FSIZE, &usual);
}

}  // namespace

double slow_frame_seconds(const foreign::OpenAlLibrary& library) {
  const LiveDevice al(library, "null", true);
  std::vector<ALuint> sources(1024);
  const auto count = static_cast<ALsizei>(sources.size());
  const ALuint buffer = al.buffer_of(std::vector<ALshort>(44100, 30));
  al.alGenSources(count, sources.data());
  const auto move = [&](int frame) {
    for (int i = 0; i < count; ++i) {
      const float angle = static_cast<float>(i) + 0.01F * static_cast<float>(frame);
      al.alSource3f(sources[i], AL_POSITION, std::sin(angle), 0.3F, std::cos(angle));
    }
  };
  move(0);
  for (const ALuint source : sources) {
    al.alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
    al.alSourcei(source, AL_LOOPING, AL_TRUE);
    al.alSourcef(source, AL_PITCH, 1.5F);
    al.alSourcePlay(source);
  }
  std::vector<double> times;
  for (int frame = 0; frame < 300; ++frame) {
    std::this_thread::sleep_for(16ms);
    const auto start = Clock::now();
    move(frame);
    times.push_back(std::chrono::duration<double>(Clock::now() - start).count());
  }
  al.alDeleteSources(count, sources.data());
  al.alDeleteBuffers(1, &buffer);
  std::ranges::sort(times);
  return times[times.size() * 99 / 100];
}

double idle_growth_megabytes(const foreign::OpenAlLibrary& library, bool lost,
                             const std::string& scratch_file) {
  const LiveDevice al(library, "wav:" + scratch_file, false);
  if (lost) lose(al);
  if (!lost) al.alcDevicePauseSOFT(al.device);
  const std::vector<ALshort> samples(1000);
  double before = 0;
  for (int shot = 0; shot < 1'000'000; ++shot) {
    if (shot == 1000) before = resident_megabytes();
    const ALuint buffer = al.buffer_of(samples);
    ALuint source = 0;
    al.alGenSources(1, &source);
    al.alSourcei(source, AL_BUFFER, static_cast<ALint>(buffer));
    al.alSourcePlay(source);
    al.alDeleteSources(1, &source);
    al.alDeleteBuffers(1, &buffer);
  }
  return resident_megabytes() - before;
}

}  // namespace earshot::bench
