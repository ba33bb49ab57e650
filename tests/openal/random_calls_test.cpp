// Seeded random call sequences, valid and invalid. `tests/deep/sanitize` runs these under
// sanitizers.

#include <thread>

#include "math/random.h"
#include "player/foreign_device.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// One library with four sources and six buffers. The last name of each list is a bad one.
class Caller {
 public:
  explicit Caller(const player::OpenAlLibrary& loaded)
      : library(loaded), al(loaded, {kRate, spatial::Layout::mono}, 4) {
    al.alGenSources(4, sources_.data());
    al.alGenBuffers(6, buffers_.data());
    const std::vector<ALshort> samples(3000, 1000);
    for (int i = 0; i < 6; ++i)
      al.alBufferData(buffers_[i], AL_FORMAT_MONO16, samples.data(), 2 * (101 + 300 * i), kRate);
  }
  ~Caller() {
    al.alDeleteSources(4, sources_.data());
    al.alDeleteBuffers(6, buffers_.data());
  }

  /// Makes one call, clear of the differences that docs/openal.md lists, and returns what it was.
  std::string call(Random& random) {
    const ALuint source = sources_[random.below(20) == 0 ? 4 : random.below(4)];
    const ALuint buffer = buffers_[random.below(20) == 0 ? 6 : random.below(6)];
    const int kind = random.below(12);
    const int amount = random.below(2000) - 100;
    const bool active =
        get(source, AL_SOURCE_STATE) == AL_PLAYING || get(source, AL_SOURCE_STATE) == AL_PAUSED;
    const bool is_static = get(source, AL_SOURCE_TYPE) == AL_STATIC;
    const bool loops = get(source, AL_LOOPING) == AL_TRUE;
    al.alGetError();
    std::array<ALuint, 2> taken{};
    std::vector<float> out(2000);
    const std::array<ALfloat, 3> values{static_cast<float>(amount) / 1000, 1, 2};
    switch (kind) {
      case 0: al.alSourcePlay(source); break;
      case 1: al.alSourcePause(source); break;
      case 2: (amount % 2 == 0 ? al.alSourceStop : al.alSourceRewind)(source); break;
      case 3:
        if (!active || buffer != buffers_.back())
          al.alSourcei(source, AL_BUFFER, amount < 1200 ? 0 : static_cast<ALint>(buffer));
        break;
      case 4:
      case 5: al.alSourceQueueBuffers(source, 1, &buffer); break;
      case 6:
        if (!is_static && !loops)
          alSourceUnqueueBuffers(source, 1 + amount % 2 * (amount > 0), taken.data());
        break;
      case 7:
        if (active && amount >= 0)
          al.alSourcei(source, amount % 2 == 0 ? AL_SAMPLE_OFFSET : AL_BYTE_OFFSET, amount);
        break;
      case 8: al.alSourcei(source, AL_LOOPING, amount % 3 == 0 ? amount % 4 : 0); break;
      case 9:
        al.alSourcefv(source,
                      std::array{AL_GAIN, AL_CONE_OUTER_GAIN, AL_POSITION, 0x1234}[amount & 3],
                      values.data());
        break;
      default: al.render(std::max(0, amount / 3), out.data());
    }
    return splice("call $ with $: error $", kind, amount, al.alGetError());
  }

  std::string state() {
    std::string text;
    for (const ALuint source : std::span(sources_).first(4)) {
      const bool counts =
          get(source, AL_SOURCE_TYPE) != AL_STATIC && get(source, AL_LOOPING) == AL_FALSE;
      text +=
          splice("[$ $ $ $ $ $]", get(source, AL_SOURCE_STATE), get(source, AL_SOURCE_TYPE),
                 get(source, AL_BUFFERS_QUEUED), counts ? get(source, AL_BUFFERS_PROCESSED) : -1,
                 get(source, AL_SAMPLE_OFFSET), get(source, AL_BYTE_OFFSET));
    }
    return text;
  }

  const player::OpenAlLibrary& library;
  player::ForeignDevice al;
  EARSHOT_LOADED(alSourceUnqueueBuffers);

 private:
  ALint get(ALuint source, ALenum attribute) const {
    ALint value = 0;
    al.alGetSourcei(source, attribute, &value);
    return value;
  }

  std::array<ALuint, 5> sources_{0, 0, 0, 0, 9999};
  std::array<ALuint, 7> buffers_{0, 0, 0, 0, 0, 0, 9999};
};

/// The peer is loaded first: once ours is, the name that they share would find ours.
const player::OpenAlLibrary& library(bool ours) {
  static const player::OpenAlLibrary kPeer("libopenal.so.1");
  static const player::OpenAlLibrary kOurLibrary((binary_dir() / "lib/libopenal.so.1").string());
  return ours ? kOurLibrary : kPeer;
}

std::vector<std::string> log_of(bool ours, int seed) {
  Caller caller(library(ours));
  Random random(seed);
  std::vector<std::string> log;
  for (int i = 0; i < 300; ++i) {
    log.push_back(caller.call(random));
    log.back() += caller.state();
  }
  return log;
}

TEST_CASE("random calls agree with OpenAL Soft on states, errors, queue counts and offsets") {
  REQUIRE(library(true).function("alGetError") != library(false).function("alGetError"));
  for (int seed = 0; seed < 200; ++seed) {
    const std::vector<std::string> ours = log_of(true, seed);
    const std::vector<std::string> peers = log_of(false, seed);
    const auto agreed = std::ranges::mismatch(ours, peers).in1 - ours.begin();
    CHECK_MESSAGE(agreed == std::ssize(ours), "seed ", seed, ", call ", agreed, "\nours ",
                  ours[agreed], "\npeer ", peers[agreed]);
  }
}

TEST_CASE("random calls from several threads leave a library that works") {
  Caller caller(library(true));
  caller.al.alEnable(AL_DISTANCE_DELAY_MODEL_AAX);
  std::vector<std::thread> threads;
  threads.reserve(4);
  for (int seed = 0; seed < 4; ++seed) {
    threads.emplace_back([&caller, seed] {
      Random random(seed);
      for (int i = 0; i < 5000; ++i) caller.call(random);
    });
  }
  for (std::thread& thread : threads) thread.join();
  Signal out(1000);
  caller.al.render(1000, out.data());
  CHECK(all_finite(out));
  CHECK(contains(caller.state(), "[41"));  // the states are 4113 to 4116
}

}  // namespace
}  // namespace earshot::test
