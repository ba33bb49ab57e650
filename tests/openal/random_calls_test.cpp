// Seeded random call sequences, valid and invalid. `tests/deep/sanitize` runs these under
// sanitizers.

#include <thread>

#include "effects/parameters.h"
#include "foreign/foreign_device.h"
#include "math/random.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// One library with four sources and six buffers. The last name of each list is a bad one.
class Caller {
 public:
  explicit Caller(const foreign::OpenAlLibrary& loaded)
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
        if (amount >= 0)
          al.alSourcei(source, amount % 2 == 0 ? AL_SAMPLE_OFFSET : AL_BYTE_OFFSET, amount);
        break;
      case 8: al.alSourcei(source, AL_LOOPING, amount % 3 == 0 ? amount % 4 : 0); break;
      case 9:
        al.alSourcefv(source,
                      std::array{AL_GAIN, AL_CONE_OUTER_GAIN, AL_DOPPLER_FACTOR, AL_POSITION,
                                 0x1234}[random.below(5)],
                      values.data());
        break;
      default: al.render(std::max(0, amount / 3), out.data());
    }
    return splice("call $ with $: error $", kind, amount, al.alGetError());
  }

  /// Plays the last buffer on a new source, with the others stopped.
  float level_of_one_source() {
    ALuint source = 0;
    al.alGenSources(1, &source);
    for (const ALuint other : std::span(sources_).first(4)) al.alSourceStop(other);
    Signal out(kRate);
    al.render(kRate, out.data());
    al.alSourcei(source, AL_BUFFER, static_cast<ALint>(buffers_[5]));
    al.alSourcePlay(source);
    al.render(1000, out.data());
    al.alDeleteSources(1, &source);
    return out[500];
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

  const foreign::OpenAlLibrary& library;
  foreign::ForeignDevice al;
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

/// Filters, effects and slots, two of each and a bad name, for one source that plays.
class EfxCaller {
 public:
  explicit EfxCaller(const foreign::OpenAlLibrary& loaded)
      : library(loaded), al_(loaded, {kRate, spatial::Layout::stereo}, 1) {
    al_.alGenSources(1, &source_);
    al_.alGenBuffers(1, &buffer_);
    const std::vector<ALshort> samples{9000, -4000, 100, -7000, 3000};
    al_.alBufferData(buffer_, AL_FORMAT_MONO16, samples.data(), 10, 8000);
    al_.alSourcei(source_, AL_BUFFER, static_cast<ALint>(buffer_));
    al_.alSourcei(source_, AL_LOOPING, AL_TRUE);
    al_.alSourcePlay(source_);
    alGenFilters(2, filters_.data());
    alGenEffects(2, effects_.data());
    alGenAuxiliaryEffectSlots(2, slots_.data());
  }
  ~EfxCaller() {
    al_.alDeleteSources(1, &source_);
    al_.alDeleteBuffers(1, &buffer_);
    alDeleteAuxiliaryEffectSlots(2, slots_.data());
    alDeleteEffects(2, effects_.data());
    alDeleteFilters(2, filters_.data());
  }

  /// Makes one call, clear of the listed differences, and returns its error and what was read back.
  std::string call(Random& random) {
    const auto any = [&](const std::array<ALuint, 3>& names) {
      return names[random.below(20) == 0 ? 2 : random.below(2)];
    };
    const ALuint filter = any(filters_);
    const ALuint effect = any(effects_);
    const ALuint slot = any(slots_);
    const int kind = random.below(12);
    const int choice = random.below(kTypes.size());
    ALfloat value = static_cast<float>(random.below(14) - 1) / 10;
    std::array<float, 400> out{};
    switch (kind) {
      case 0: alFilteri(filter, AL_FILTER_TYPE, choice % 5); break;
      case 1:
        alFilterf(filter, choice % 4 + 1, value > 1 ? 5 : value);
        alGetFilterf(filter, choice % 3 + 1, &value);
        break;
      case 2: alEffecti(effect, AL_EFFECT_TYPE, kTypes[choice]); break;
      case 3:
      case 4: value = set_parameter(effect, random); break;
      case 5: alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_EFFECT, static_cast<ALint>(effect)); break;
      case 6:
        alAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, value);
        alGetAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, &value);
        break;
      case 7:
        al_.alSourcei(source_, AL_DIRECT_FILTER, choice == 0 ? 0 : static_cast<ALint>(filter));
        break;
      case 8:
        alSource3i(source_, AL_AUXILIARY_SEND_FILTER,
                   choice % 2 == 0 ? 0 : static_cast<ALint>(slot), random.below(5),
                   static_cast<ALint>(filter));
        break;
      case 9:
        alDeleteAuxiliaryEffectSlots(1, &slots_[choice % 2]);
        value = al_.alGetError() == AL_NO_ERROR ? 1 : 0;
        if (value == 1) alGenAuxiliaryEffectSlots(1, &slots_[choice % 2]);
        break;
      default: al_.render(200, out.data());
    }
    return splice("call $ with $ and $: error $", kind, choice, value, al_.alGetError());
  }

  const foreign::OpenAlLibrary& library;

 private:
  /// Those that OpenAL Soft 1.19 has too, and a bad one.
  static constexpr auto kTypes = std::to_array<ALint>(
      {AL_EFFECT_NULL, AL_EFFECT_REVERB, AL_EFFECT_EAXREVERB, AL_EFFECT_ECHO, AL_EFFECT_CHORUS,
       AL_EFFECT_FLANGER, AL_EFFECT_DISTORTION, AL_EFFECT_EQUALIZER, AL_EFFECT_RING_MODULATOR,
       AL_EFFECT_AUTOWAH, 0x77});

  /// Gives a number a value in or near its range, and returns the one that it then has.
  ALfloat set_parameter(ALuint effect, Random& random) {
    ALint type = 0;
    alGetEffecti(effect, AL_EFFECT_TYPE, &type);
    const auto parameters = effects::find_type(static_cast<effects::Type>(type))->parameters;
    if (parameters.empty()) return 0;
    const effects::ParameterInfo& info = parameters[random.below(std::ssize(parameters))];
    if (info.kind != effects::ParameterInfo::Kind::number) return 0;
    auto value =
        static_cast<ALfloat>(info.min + (info.max - info.min) * (random.below(12) - 0.5) / 10);
    // OpenAL Soft 1.24 lets a flanger have a chorus's longer delay.
    if (type == AL_EFFECT_FLANGER && info.token == AL_FLANGER_DELAY && value > info.max) value = 1;
    alEffectf(effect, info.token, value);
    alGetEffectf(effect, info.token, &value);
    return value;
  }

  // NOLINTBEGIN(readability-identifier-naming): OpenAL's names
  EARSHOT_LOADED(alAuxiliaryEffectSlotf);
  EARSHOT_LOADED(alAuxiliaryEffectSloti);
  EARSHOT_LOADED(alDeleteAuxiliaryEffectSlots);
  EARSHOT_LOADED(alDeleteEffects);
  EARSHOT_LOADED(alDeleteFilters);
  EARSHOT_LOADED(alEffectf);
  EARSHOT_LOADED(alEffecti);
  EARSHOT_LOADED(alFilterf);
  EARSHOT_LOADED(alFilteri);
  EARSHOT_LOADED(alGenAuxiliaryEffectSlots);
  EARSHOT_LOADED(alGenEffects);
  EARSHOT_LOADED(alGenFilters);
  EARSHOT_LOADED(alGetAuxiliaryEffectSlotf);
  EARSHOT_LOADED(alGetEffectf);
  EARSHOT_LOADED(alGetEffecti);
  EARSHOT_LOADED(alGetFilterf);

  EARSHOT_LOADED(alSource3i);
  // NOLINTEND(readability-identifier-naming)

  foreign::ForeignDevice al_;
  ALuint source_ = 0;
  ALuint buffer_ = 0;
  std::array<ALuint, 3> filters_{0, 0, 9999};
  std::array<ALuint, 3> effects_{0, 0, 9999};
  std::array<ALuint, 3> slots_{0, 0, 9999};
};

/// The peer is loaded first: once ours is, the name that they share would find ours.
const foreign::OpenAlLibrary& library(bool ours) {
  static const foreign::OpenAlLibrary kPeer("libopenal.so.1");
  static const foreign::OpenAlLibrary kOurLibrary((binary_dir() / "lib/libopenal.so.1").string());
  return ours ? kOurLibrary : kPeer;
}

template <class Calls>
std::vector<std::string> log_of(bool ours, int seed) {
  Calls caller(library(ours));
  Random random(seed);
  std::vector<std::string> log;
  for (int i = 0; i < 300; ++i) {
    log.push_back(caller.call(random));
    if constexpr (requires { caller.state(); }) log.back() += caller.state();
  }
  return log;
}

template <class Calls>
void check_agreement(int seeds) {
  REQUIRE(library(true).function("alGetError") != library(false).function("alGetError"));
  for (int seed = 0; seed < seeds; ++seed) {
    const std::vector<std::string> ours = log_of<Calls>(true, seed);
    const std::vector<std::string> peers = log_of<Calls>(false, seed);
    const auto agreed = std::ranges::mismatch(ours, peers).in1 - ours.begin();
    CHECK_MESSAGE(agreed == std::ssize(ours), "seed ", seed, ", call ", agreed, "\nours ",
                  ours[agreed], "\npeer ", peers[agreed]);
  }
}

TEST_CASE("random calls agree with OpenAL Soft on states, errors, queue counts and offsets") {
  check_agreement<Caller>(200);
}

TEST_CASE(
    "random calls on filters, effects and slots agree with OpenAL Soft on errors and values") {
  check_agreement<EfxCaller>(30);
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
  caller.al.alDisable(AL_DISTANCE_DELAY_MODEL_AAX);
  CHECK(caller.level_of_one_source() == doctest::Approx(1000.0 / 32768));
}

}  // namespace
}  // namespace earshot::test
