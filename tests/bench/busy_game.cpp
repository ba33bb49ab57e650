#include "bench/busy_game.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <sstream>

#include "foreign/foreign_device.h"
#include "math/random.h"

namespace earshot::bench {
namespace {

class BusyGame {
 public:
  BusyGame() {
    al_.alGenBuffers(kSounds, sounds_.data());
    for (const ALuint buffer : sounds_) fill(buffer, 1, random_.between(0.3, 1.5));
    for (Mover& mover : movers_) al_.alGenSources(1, &mover.source);
    for (int i = kPool; i < std::ssize(movers_); ++i) {
      al_.alSourcei(movers_[i].source, AL_LOOPING, AL_TRUE);
      play(movers_[i]);
    }
    al_.alGenSources(1, &music_);
    std::array<ALuint, 4> stream{};
    al_.alGenBuffers(stream.size(), stream.data());
    for (const ALuint buffer : stream) queue_music(buffer);
    al_.alSourcePlay(music_);
  }

  /// Plays one sixtieth of a second.
  void step(int index) {
    const double time = index / 60.0;
    if (index % 4 == 0) play(movers_[index / 4 % kPool]);
    al_.alListenerfv(AL_POSITION, circling(5, time / 7).data());
    for (const Mover& mover : movers_) {
      if (number(mover.source, AL_SOURCE_STATE) == AL_PLAYING)
        al_.alSourcefv(mover.source, AL_POSITION,
                       circling(mover.radius, mover.phase + time / 3).data());
    }
    for (int done = number(music_, AL_BUFFERS_PROCESSED); done > 0; --done) {
      ALuint buffer = 0;
      al_.alSourceUnqueueBuffers(music_, 1, &buffer);
      queue_music(buffer);
    }
    al_.render(kStepFrames, output_.data());
  }

 private:
  static constexpr int kSounds = 300;
  static constexpr int kPool = 32;
  static constexpr int kSoundRate = 44100;
  static constexpr Frame kStepFrames = 800;

  struct Mover {
    ALuint source = 0;
    double radius = 0;
    double phase = 0;
  };

  static std::array<float, 3> circling(double radius, double angle) {
    return {static_cast<float>(radius * std::sin(angle)), 0,
            static_cast<float>(radius * std::cos(angle))};
  }

  [[nodiscard]] int number(ALuint source, ALenum name) const {
    ALint value = 0;
    al_.alGetSourcei(source, name, &value);
    return value;
  }

  void fill(ALuint buffer, int channels, double seconds) {
    std::vector<std::int16_t> noise(static_cast<std::size_t>(seconds * kSoundRate) * channels);
    for (std::int16_t& sample : noise)
      sample = static_cast<std::int16_t>(random_.below(4000) - 2000);
    al_.alBufferData(buffer, channels == 1 ? AL_FORMAT_MONO16 : AL_FORMAT_STEREO16, noise.data(),
                     static_cast<ALsizei>(std::span(noise).size_bytes()), kSoundRate);
  }

  void queue_music(ALuint buffer) {
    fill(buffer, 2, 0.2);
    al_.alSourceQueueBuffers(music_, 1, &buffer);
  }

  void play(Mover& mover) {
    const auto pitch = static_cast<float>(random_.between(0.9, 1.1));
    mover.radius = random_.between(6, 40);
    mover.phase = random_.between(0, 7);
    al_.alSourceStop(mover.source);
    al_.alSourcei(mover.source, AL_BUFFER, static_cast<ALint>(sounds_[random_.below(kSounds)]));
    al_.alSourcefv(mover.source, AL_PITCH, &pitch);
    al_.alSourcePlay(mover.source);
  }

  foreign::OpenAlLibrary library_{kOurLibrary};
  foreign::ForeignDevice al_{library_, {}, kPool + 5};
  Random random_{1};
  std::array<ALuint, kSounds> sounds_{};
  std::array<Mover, kPool + 4> movers_;
  ALuint music_ = 0;
  std::array<float, 2 * kStepFrames> output_{};
};

Usage usage_of(const Bench& bench, const std::string& arguments) {
  std::vector<Times> figures(2);
  for (int run = 0; run < bench.runs; ++run) {
    std::istringstream words(bench.shell("env time -f '%e %M' -o usage earshot " + arguments +
                                         " > /dev/null; cat usage"));
    for (Times& each : figures) words >> each.emplace_back();
  }
  return {median(figures[0]), median(figures[1]) / 1000};
}

}  // namespace

void play_busy_game(double seconds) {
  BusyGame game;
  for (int step = 0; step < seconds * 60; ++step) game.step(step);
}

void reading_takes(const Bench& bench) {
  for (const int seconds : {900, 3600}) {
    bench.shell(fmt::format(
        "EARSHOT_SAVE=busy{0}.json '" BINARY_DIR "/tests/bench' --busy-game {0}", seconds));
  }
  const Usage hour = usage_of(bench, "info busy3600.json");
  at_most("info on an hour of a busy game that never clips: s", hour.seconds, 10);
  at_most("the same, so loud that it clips: s",
          usage_of(bench, "info busy3600.json --set listener.gain=20").seconds, 10);
  at_most("its memory, relative to a quarter of an hour",
          hour.megabytes / usage_of(bench, "info busy900.json").megabytes, 1.05);
  state("an `expect` entry by sound and distance on that hour: s",
        usage_of(bench, R"(verify --expect-only busy3600.json --set )"
                        R"('expect=[{"sound": "stream-1", "distance": 9, "distance_gain": 1}]')")
            .seconds);
  bench.shell("rm -r busy*");
}

}  // namespace earshot::bench
