// A program beside the mixing thread of a playback device.

#include "allocations/counter.h"
#include "device/playback.h"
#include "math/random.h"

namespace earshot::test {
namespace {

/// Makes the calls of a game at random: one-shots, streams, moves, effects, pauses and deletions.
class Game {
 public:
  explicit Game(int seed) : random_(seed) {
    alGenEffects(1, &effect_);
    alGenAuxiliaryEffectSlots(1, &effect_slot_);
    for (Slot& slot : slots_) fill(slot);
  }
  ~Game() {
    for (Slot& slot : slots_) empty(slot);
    alDeleteAuxiliaryEffectSlots(1, &effect_slot_);
    alDeleteEffects(1, &effect_);
  }
  Game(const Game&) = delete;
  Game& operator=(const Game&) = delete;

  void call() {
    Slot& slot = slots_[random_.below(static_cast<int>(slots_.size()))];
    const ALuint source = slot.source;
    const auto between = [this](double low, double high) {
      return static_cast<float>(random_.between(low, high));
    };
    switch (random_.below(14)) {
      case 0: empty(slot); return fill(slot);
      case 1: return alSourcePause(source);
      case 2: return alSourceStop(source);
      case 3: return alSourcei(source, AL_LOOPING, random_.below(2));
      case 4: return alSourcei(source, AL_SAMPLE_OFFSET, random_.below(100));
      case 5: return alSourcef(source, AL_PITCH, between(0.5, 3));
      case 6:
        return alSource3f(source, AL_POSITION, between(-9, 9), between(-9, 9), between(-9, 9));
      case 7: return alListener3f(AL_POSITION, between(-1, 1), 0, 0);
      case 8: return refill(slot);
      case 9:
        return alSource3i(source, AL_AUXILIARY_SEND_FILTER, static_cast<ALint>(effect_slot_), 0, 0);
      case 10: return change_effect();
      default: return alSourcePlay(source);
    }
  }

 private:
  struct Slot {
    ALuint source = 0;
    int channels = 1;
    std::vector<ALuint> buffers;
  };

  void fill(Slot& slot) {
    slot = {source_with(0), 1 + random_.below(5) / 4};
    for (int count = 1 + random_.below(3); count > 0; --count)
      slot.buffers.push_back(steady_buffer(100 + random_.below(2000), slot.channels));
    alSourceQueueBuffers(slot.source, static_cast<ALsizei>(slot.buffers.size()),
                         slot.buffers.data());
    alSourcePlay(slot.source);
  }

  void change_effect() {
    if (random_.below(changes_++ < 40 ? 1 : 200) == 0)
      alEffecti(effect_, AL_EFFECT_TYPE, random_.below(13));
    alAuxiliaryEffectSloti(effect_slot_, AL_EFFECTSLOT_EFFECT, static_cast<ALint>(effect_));
  }

  static void empty(Slot& slot) {
    alDeleteSources(1, &slot.source);
    alDeleteBuffers(static_cast<ALsizei>(slot.buffers.size()), slot.buffers.data());
  }

  static void refill(const Slot& slot) {
    if (source_value(slot.source, AL_BUFFERS_PROCESSED) == 0) return;
    ALuint buffer = 0;
    alSourceUnqueueBuffers(slot.source, 1, &buffer);
    const std::vector<ALshort> samples(2000, 1000);
    alBufferData(buffer, slot.channels == 1 ? AL_FORMAT_MONO16 : AL_FORMAT_STEREO16, samples.data(),
                 4000, 44100);
    alSourceQueueBuffers(slot.source, 1, &buffer);
  }

  Random random_;
  ALuint effect_ = 0;
  ALuint effect_slot_ = 0;
  int changes_ = 0;  ///< after the first few, a new type is rare, as it is slow to make
  std::array<Slot, 12> slots_;
};

TEST_CASE("the mixing thread neither takes nor frees memory, whatever a game does") {
  // Designing a filter takes memory, so this shows too that the thread designs none. `exact` has
  // far fewer responses to design at a low rate.
  for (const auto& [attribute, value, rate] :
       {std::array{ALC_HRTF_SOFT, ALC_FALSE, kRate},
        {ALC_HRTF_SOFT, ALC_TRUE, kRate},
        {ALC_BINAURAL_EARSHOT, ALC_BINAURAL_EXACT_EARSHOT, 8000},
        {ALC_BINAURAL_EARSHOT, ALC_BINAURAL_AMBISONIC_EARSHOT, kRate},
        {ALC_RESAMPLER_EARSHOT, ALC_RESAMPLER_SINC_BEST_EARSHOT, kRate}}) {
    const Playback playback("null", {attribute, value, ALC_FREQUENCY, rate, 0});
    REQUIRE(playback.value(attribute) == value);
    const std::int64_t before = memory_calls_of_other_threads();
    alEnable(AL_DISTANCE_DELAY_MODEL_AAX);
    for (int seed = 0; seed < 2; ++seed) {
      Game game(seed);
      for (int frame = 0; frame < 25; ++frame) {
        for (int i = 0; i < 30; ++i) game.call();
        Playback::wait_for_mixer();
      }
    }
    CHECK(alGetError() == AL_NO_ERROR);
    CHECK(memory_calls_of_other_threads() == before);
  }
}

/// How many bytes more are in use after many calls than after a few.
std::int64_t growth_over_random_calls() {
  Game game(7);
  for (int i = 0; i < 3000; ++i) game.call();
  const std::int64_t before = bytes_in_use();
  for (int i = 0; i < 60000; ++i) game.call();
  CHECK(alGetError() == AL_NO_ERROR);
  return bytes_in_use() - before;
}

/// Those calls make over 100 MB of buffers.
constexpr std::int64_t kFlatBytes = 2 << 20;

TEST_CASE("memory is flat on a paused device, which then plays on") {
  for (const bool delay : {false, true}) {
    const Playback playback;
    if (delay) alEnable(AL_DISTANCE_DELAY_MODEL_AAX);
    const ALuint music = source_with(steady_buffer(44100 * 60));
    alSourcePlay(music);
    Playback::wait_for_mixer();
    alcDevicePauseSOFT(playback.device);
    const ALint offset = source_value(music, AL_SAMPLE_OFFSET);
    CHECK(growth_over_random_calls() < kFlatBytes);
    CHECK(source_value(music, AL_SAMPLE_OFFSET) == offset);
    alcDeviceResumeSOFT(playback.device);
    CHECK(comes_true([&] { return source_value(music, AL_SAMPLE_OFFSET) > offset; }));
  }
}

TEST_CASE("memory is flat while sources come and go in hundreds") {
  const Playback playback;
  const auto churn = [](int rounds) {
    std::array<ALuint, 500> sources{};
    for (int round = 0; round < rounds; ++round) {
      alGenSources(sources.size(), sources.data());
      Playback::wait_for_mixer();
      alDeleteSources(sources.size(), sources.data());
    }
    return bytes_in_use();
  };
  const std::int64_t warm = churn(20);
  CHECK(churn(100) - warm < kFlatBytes);
}

TEST_CASE("memory is flat on a lost device, where nothing plays") {
  const Sandbox box;
  const Playback playback("wav:" + box.path("out.wav").string());
  const ALuint music = source_with(steady_buffer(44100));
  alSourcei(music, AL_LOOPING, AL_TRUE);
  alSourcePlay(music);
  REQUIRE(playback.fill_disk());
  CHECK(source_value(music, AL_SOURCE_STATE) == AL_STOPPED);
  CHECK(growth_over_random_calls() < kFlatBytes);
  alSourcePlay(music);
  CHECK(source_value(music, AL_SOURCE_STATE) == AL_STOPPED);
}

TEST_CASE("memory is flat on a loopback device that is never asked for frames") {
  ALCdevice* device = alcLoopbackOpenDeviceSOFT(nullptr);
  const std::array<ALCint, 7> format{
      ALC_FREQUENCY,        kRate,         ALC_FORMAT_CHANNELS_SOFT, ALC_MONO_SOFT,
      ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT};
  alcMakeContextCurrent(alcCreateContext(device, format.data()));
  CHECK(growth_over_random_calls() < kFlatBytes);
  alcCloseDevice(device);
}

TEST_CASE_FIXTURE(Playback, "what a program reads back follows its calls at once, and then holds") {
  const ALuint source = source_with(steady_buffer(400));
  Random random(3);
  int paused = 0;
  for (int turn = 0; turn < 60; ++turn) {
    alSourceRewind(source);
    CHECK(source_value(source, AL_SOURCE_STATE) == AL_INITIAL);
    alSourcePlay(source);
    CHECK(source_value(source, AL_SOURCE_STATE) != AL_INITIAL);
    // The pause races with the end of the sound.
    std::this_thread::sleep_for(std::chrono::microseconds(random.below(12000)));
    alSourcePause(source);
    const ALint state = source_value(source, AL_SOURCE_STATE);
    const ALint offset = source_value(source, AL_SAMPLE_OFFSET);
    CHECK(state != AL_PLAYING);
    paused += state == AL_PAUSED ? 1 : 0;
    wait_for_mixer();
    CHECK(source_value(source, AL_SOURCE_STATE) == state);
    CHECK(source_value(source, AL_SAMPLE_OFFSET) == offset);
  }
  CHECK(paused > 0);
}

TEST_CASE(
    "a stream on a live device is played whole, and sources that are played together start "
    "together") {
  const Sandbox box;
  {
    const Playback playback("wav:" + box.path("out.wav").string());
    const std::array sources{source_with(0), source_with(0)};
    const auto queue_more = [&] {
      const ALuint buffer = steady_buffer(4800, 2, kRate);
      for (const ALuint source : sources) alSourceQueueBuffers(source, 1, &buffer);
    };
    for (int i = 0; i < 10; ++i) queue_more();
    alSourcePlayv(2, sources.data());
    for (int i = 0; i < 3; ++i) {
      REQUIRE(comes_true([&] { return source_value(sources[0], AL_BUFFERS_PROCESSED) > 0; }));
      ALuint played = 0;
      alSourceUnqueueBuffers(sources[0], 1, &played);
      queue_more();
    }
    REQUIRE(comes_true([&] { return source_value(sources[1], AL_SOURCE_STATE) == AL_STOPPED; }));
  }
  const Signal left = box.decode("out.wav").channel(0);
  CHECK(std::ranges::count(left, 0.5F) == 13 * 4800);
  CHECK(std::ranges::count(left, 0.0F) == std::ssize(left) - 13 * 4800);
}

TEST_CASE(
    "a device keeps its HRTF, a new device reads the file as it is now, and the file names it") {
  const Sandbox box;
  box.must("cp /usr/share/libmysofa/default.sofa ears.sofa");
  setenv("EARSHOT_HRTF", box.path("ears.sofa").c_str(), 1);
  const Playback playback;
  box.must("echo damaged > ears.sofa");
  CHECK(alcResetDeviceSOFT(playback.device, std::array{ALC_HRTF_SOFT, ALC_TRUE, 0}.data()) ==
        ALC_TRUE);
  CHECK(playback.value(ALC_HRTF_STATUS_SOFT) == ALC_HRTF_ENABLED_SOFT);
  CHECK(std::string(alcGetString(playback.device, ALC_HRTF_SPECIFIER_SOFT)) == "ears");
  CHECK(Playback().value(ALC_HRTF_STATUS_SOFT) == ALC_HRTF_DENIED_SOFT);
  unsetenv("EARSHOT_HRTF");
}

TEST_CASE("a call that finds its device lost, and has no memory to stop the sources, only fails") {
  const Sandbox box;
  const Playback playback("wav:" + box.path("out.wav").string());
  std::vector<ALuint> sources(4000);
  const ALuint buffer = steady_buffer(44100);
  alcDevicePauseSOFT(playback.device);
  for (ALuint& source : sources) source = source_with(buffer);
  alSourcePlayv(static_cast<ALsizei>(sources.size()), sources.data());
  REQUIRE(playback.fill_disk([&] {
    set_out_of_memory(true);
    const ALboolean answer = alIsSource(sources[0]);
    set_out_of_memory(false);
    return answer == AL_FALSE;
  }));
  CHECK(alGetError() == AL_OUT_OF_MEMORY);
  CHECK(playback.value(ALC_CONNECTED) == ALC_FALSE);
  CHECK(source_value(sources.back(), AL_SOURCE_STATE) == AL_STOPPED);
}

TEST_CASE("a thread's context serves the program's exit handlers") {
  static ALCcontext* context = alcCreateContext(alcOpenDevice("null"), nullptr);
  REQUIRE(alcSetThreadContext(context) == ALC_TRUE);
  static ALuint source = source_with(steady_buffer(44100));
  alSourcei(source, AL_LOOPING, AL_TRUE);
  alSourcePlay(source);
  std::atexit([] {
    const bool plays = alcSetThreadContext(context) == ALC_TRUE &&
                       source_value(source, AL_SOURCE_STATE) == AL_PLAYING;
    ALCdevice* device = alcGetContextsDevice(context);
    alcSetThreadContext(nullptr);
    alcDestroyContext(context);
    if (!plays || alcCloseDevice(device) != ALC_TRUE) std::abort();
  });
}

}  // namespace
}  // namespace earshot::test
