// Calls that programs make because OpenAL Soft accepts them.

#include "conformance/loopback.h"

namespace earshot::test {
namespace {

/// The system's headers declare neither these functions nor their tokens.
template <class Function>
Function* function_named(const char* name) {
  void* address = alGetProcAddress(name);
  REQUIRE(address != nullptr);
  return reinterpret_cast<Function*>(address);
}

TEST_CASE_FIXTURE(Loopback, "a source has its own Doppler factor, from 0 to 1") {
  ALfloat factor = -1;
  alGetSourcef(source, AL_DOPPLER_FACTOR, &factor);
  CHECK(factor == 1);
  CHECK_ERROR(alSourcef(source, AL_DOPPLER_FACTOR, 0.25F), AL_NO_ERROR);
  CHECK_ERROR(alSourcef(source, AL_DOPPLER_FACTOR, 1.5F), AL_INVALID_VALUE);
  CHECK_ERROR(alSourcef(source, AL_DOPPLER_FACTOR, -1), AL_INVALID_VALUE);
  alGetSourcef(source, AL_DOPPLER_FACTOR, &factor);
  CHECK((factor == 0.25F && alGetFloat(AL_DOPPLER_FACTOR) == 1));
}

TEST_CASE_FIXTURE(Loopback, "an offset waits for a buffer, and is in that buffer's units") {
  CHECK_ERROR(alSourcef(source, AL_SEC_OFFSET, 0.5F), AL_NO_ERROR);
  CHECK_ERROR(play(steady(8000, 8000)), AL_NO_ERROR);
  CHECK(get(AL_SAMPLE_OFFSET) == 4000);

  alSourceStop(source);
  alSourcei(source, AL_BYTE_OFFSET, 400);
  play(buffer(std::vector<ALshort>(2000), AL_FORMAT_STEREO16));
  CHECK(get(AL_SAMPLE_OFFSET) == 100);

  alSourcePlay(source);
  CHECK(get(AL_SAMPLE_OFFSET) == 0);
}

TEST_CASE_FIXTURE(Loopback, "an offset waits while a stopped queue is emptied and filled again") {
  std::array queue{steady(3000), steady(3000)};
  alSourceQueueBuffers(source, 2, queue.data());
  alSourcePlay(source);
  alSourceStop(source);
  alSourcei(source, AL_SAMPLE_OFFSET, 4500);
  alSourceUnqueueBuffers(source, 2, queue.data());
  queue = {steady(4000), buffer(std::vector<ALshort>(4000, -8192), AL_FORMAT_MONO16)};
  alSourceQueueBuffers(source, 2, queue.data());
  CHECK_ERROR(alSourcePlay(source), AL_NO_ERROR);
  CHECK((get(AL_SAMPLE_OFFSET) == 4500 && get(AL_BUFFERS_PROCESSED) == 1));
  CHECK(settled() == about(-0.25));
}

TEST_CASE_FIXTURE(Loopback, "a waiting offset is dropped by a stop, or if it lies past the end") {
  alSourcei(source, AL_BUFFER, static_cast<ALint>(steady(1000)));
  alSourcei(source, AL_SAMPLE_OFFSET, 500);
  CHECK_ERROR(alSourcei(source, AL_SAMPLE_OFFSET, 1000), AL_NO_ERROR);
  CHECK_ERROR(alSourcePlay(source), AL_NO_ERROR);
  CHECK((get(AL_SOURCE_STATE) == AL_PLAYING && get(AL_SAMPLE_OFFSET) == 0));
  for (const auto cancel : {&alSourceStop, &alSourceRewind}) {
    alSourceStop(source);
    alSourcei(source, AL_SAMPLE_OFFSET, 500);
    cancel(source);
    alSourcePlay(source);
    CHECK(get(AL_SAMPLE_OFFSET) == 0);
  }
  CHECK_ERROR(alSourcef(source, AL_SEC_OFFSET, 999.9F / kRate), AL_NO_ERROR);
  CHECK(get(AL_SAMPLE_OFFSET) == 999);
}

TEST_CASE_FIXTURE(Loopback, "part of a buffer is overwritten while it plays") {
  const ALuint name = steady(8192);
  play(name);
  CHECK(settled() == about(0.5));
  const std::vector<ALshort> part(2000, -8192);
  CHECK_ERROR(alBufferSubDataSOFT(name, AL_FORMAT_MONO16, part.data(), 2 * 3000, 4000),
              AL_NO_ERROR);
  CHECK_ERROR(alBufferSubDataSOFT(name, AL_FORMAT_MONO16, part.data(), 2 * 8000, 4000),
              AL_INVALID_VALUE);
  CHECK_ERROR(alBufferSubDataSOFT(name, AL_FORMAT_STEREO16, part.data(), 0, 4000), AL_INVALID_ENUM);
  const Signal out = render(4096);
  for (const auto& [frame, level] :
       {std::pair{2950, 0.5}, {3050, -0.25}, {4950, -0.25}, {5050, 0.5}})
    CHECK(out[frame - 2048] == about(level));
}

TEST_CASE_FIXTURE(Loopback, "AL_SOFTX_map_buffer") {
  constexpr ALuint kRead = 1;
  constexpr ALuint kWrite = 2;
  constexpr ALuint kPersistent = 4;
  constexpr ALuint kPreserve = 8;
  const auto store = function_named<void(ALuint, ALenum, const void*, ALsizei, ALsizei, ALuint)>(
      "alBufferStorageSOFT");
  const auto map = function_named<ALshort*(ALuint, ALsizei, ALsizei, ALuint)>("alMapBufferSOFT");
  const auto flush = function_named<void(ALuint, ALsizei, ALsizei)>("alFlushMappedBufferSOFT");
  const auto unmap = function_named<void(ALuint)>("alUnmapBufferSOFT");
  const ALuint name = steady(1);
  const std::vector<ALshort> first(2100, 4096);
  store(name, AL_FORMAT_MONO16, first.data(), 4200, kRate, kRead);
  store(name, AL_FORMAT_MONO16, nullptr, 16000, kRate, kRead | kWrite | kPersistent | kPreserve);
  ALshort* samples = map(name, 4000, 8000, kRead | kWrite);
  REQUIRE(samples != nullptr);
  CHECK(samples[0] == 4096);
  std::fill_n(samples + 100, 3900, 8192);
  CHECK_ERROR(alSourcei(source, AL_BUFFER, static_cast<ALint>(name)), AL_INVALID_OPERATION);
  unmap(name);
  play(name);
  CHECK(settled() == about(0.125));
  CHECK(settled() == about(0.25));
  CHECK_ERROR(map(name, 0, 2, kWrite), AL_INVALID_OPERATION);
  std::fill_n(map(name, 10000, 6000, kWrite | kPersistent), 3000, -16384);
  CHECK_ERROR(flush(name, 10000, 6000), AL_NO_ERROR);
  CHECK(settled() == about(-0.5));
}

TEST_CASE_FIXTURE(Loopback, "tokens and formats beyond the specification") {
  CHECK(alGetEnumValue("AL_FORMAT_MONO_MULAW") == AL_FORMAT_MONO_MULAW);
  CHECK(alGetEnumValue("AL_EFFECT_DEDICATED_DIALOGUE") == AL_EFFECT_DEDICATED_DIALOGUE);
  CHECK(alGetEnumValue("AL_INVALID") == AL_INVALID);
  for (const auto& [token, count] : {std::pair{AL_FORMAT_QUAD_MULAW, 4},
                                     {AL_FORMAT_REAR_MULAW, 2},
                                     {AL_FORMAT_51CHN_MULAW, 6},
                                     {AL_FORMAT_61CHN_MULAW, 7},
                                     {AL_FORMAT_71CHN_MULAW, 8},
                                     {AL_FORMAT_BFORMAT2D_MULAW, 3},
                                     {AL_FORMAT_BFORMAT3D_MULAW, 4},
                                     {AL_FORMAT_QUAD8_LOKI, 4},
                                     {AL_FORMAT_QUAD16_LOKI, 4}}) {
    ALint found = 0;
    CHECK_ERROR(alGetBufferi(buffer(std::vector<ALubyte>(168), token), AL_CHANNELS, &found),
                AL_NO_ERROR);
    CHECK(found == count);
  }
  if (peer_minor() == 19) return;
  play(buffer(std::vector<ALint>(4096, -(3 << 29)), alGetEnumValue("AL_FORMAT_MONO_I32")));
  CHECK(settled() == about(-0.75));
}

TEST_CASE_FIXTURE(Loopback, "values and types that the specification leaves open") {
  CHECK_ERROR(alDopplerVelocity(0), AL_NO_ERROR);
  ALuint effect = 0;
  alGenEffects(1, &effect);
  alEffecti(effect, AL_EFFECT_TYPE, AL_EFFECT_RING_MODULATOR);
  CHECK_ERROR(alEffecti(effect, AL_RING_MODULATOR_FREQUENCY, 300), AL_NO_ERROR);
  ALint frequency = 0;
  alGetEffecti(effect, AL_RING_MODULATOR_FREQUENCY, &frequency);
  CHECK(frequency == 300);
  if (peer_minor() == 19) return;
  const std::array<ALint64SOFT, 2> angles{1, -1};
  CHECK_ERROR(alSourcei64vSOFT(source, AL_STEREO_ANGLES, angles.data()), AL_NO_ERROR);
  ALCint sends = 0;
  alcGetIntegerv(nullptr, ALC_MAX_AUXILIARY_SENDS, 1, &sends);
  CHECK((sends >= 4 && alcGetError(nullptr) == ALC_NO_ERROR));
}

}  // namespace
}  // namespace earshot::test
