// Chapters 2 to 5 of the OpenAL 1.1 specification.

#include <cfloat>
#include <cmath>

#include "conformance/loopback.h"

namespace earshot::test {
namespace {

TEST_CASE_FIXTURE(Loopback, "2.7 the first error is kept, and has a string") {
  alSourcef(9999, AL_GAIN, 1);
  CHECK_ERROR(alSourcef(source, AL_PITCH, -1), AL_INVALID_NAME);
  CHECK(alGetError() == AL_NO_ERROR);
  CHECK(std::string(alGetString(AL_INVALID_VALUE)) ==
        differs("error strings", "AL_INVALID_VALUE", "Invalid Value"));
  CHECK_ERROR(alSourcef(source, AL_GAIN, NAN), AL_INVALID_VALUE);
  CHECK_ERROR(alSource3f(source, AL_POSITION, 0, INFINITY, 0), AL_INVALID_VALUE);
  CHECK_ERROR(alSourcef(source, AL_GAIN, INFINITY),
              differs_since(24, "infinity", AL_NO_ERROR, AL_INVALID_VALUE));
}

TEST_CASE_FIXTURE(Loopback, "2.8 an unknown capability") {
  CHECK_ERROR(alEnable(0x1234), differs("unknown tokens", AL_INVALID_ENUM, AL_INVALID_VALUE));
  CHECK_ERROR(alGetInteger(0x1234), differs("unknown tokens", AL_INVALID_ENUM,
                                            by_peer_version(AL_INVALID_VALUE, AL_INVALID_ENUM)));
}

TEST_CASE_FIXTURE(Loopback, "2.12 to 2.14 names are made, validated and released, all or none") {
  std::array<ALuint, 2> names{};
  CHECK_ERROR(alGenBuffers(-1, names.data()), AL_INVALID_VALUE);
  CHECK_ERROR(alGenBuffers(0, nullptr), AL_NO_ERROR);
  alGenBuffers(2, names.data());
  CHECK((alIsBuffer(names[0]) && alIsBuffer(0) && !alIsBuffer(9999) && alIsSource(source) &&
         !alIsSource(0)));
  const std::array<ALuint, 2> mixed{names[0], 9999};
  CHECK_ERROR(alDeleteBuffers(2, mixed.data()), AL_INVALID_NAME);
  CHECK_ERROR(alDeleteBuffers(2, names.data()), AL_NO_ERROR);
  CHECK_ERROR(alDeleteBuffers(1, names.data()), AL_INVALID_NAME);
  play(steady());
  CHECK_ERROR(alDeleteSources(1, &source), AL_NO_ERROR);
  CHECK(settled() == 0);
}

TEST_CASE_FIXTURE(Loopback, "2.15 and 2.16 typed calls convert, and failed ones change nothing") {
  alSource3i(source, AL_POSITION, 1, -2, 3);
  std::array<ALfloat, 3> floats{};
  alGetSourcefv(source, AL_POSITION, floats.data());
  CHECK(floats == std::array<ALfloat, 3>{1, -2, 3});
  alSource3f(source, AL_VELOCITY, 4.7F, 5, 6);
  std::array<ALint, 3> integers{};
  alGetSource3i(source, AL_VELOCITY, integers.data(), &integers[1], &integers[2]);
  CHECK(integers == std::array{4, 5, 6});
  CHECK_ERROR(alSourcef(source, AL_POSITION, 1), AL_INVALID_ENUM);
  CHECK_ERROR(alSource3f(source, AL_GAIN, 1, 1, 1), AL_INVALID_ENUM);
  CHECK_ERROR(alSourcefv(source, AL_POSITION, nullptr), AL_INVALID_VALUE);
  CHECK_ERROR(alGetSourcef(source, 0x1234, floats.data()), AL_INVALID_ENUM);
  CHECK(floats[0] == 1);
  CHECK_ERROR(alGetSourcef(source, AL_GAIN, nullptr),
              differs("null destinations", AL_NO_ERROR, AL_INVALID_VALUE));
}

TEST_CASE_FIXTURE(Loopback, "3.1 state queries") {
  CHECK(alGetFloat(AL_SPEED_OF_SOUND) == 343.3F);
  CHECK(alGetInteger(AL_DISTANCE_MODEL) == AL_INVERSE_DISTANCE_CLAMPED);
  alDopplerFactor(2.5F);
  ALdouble factor = 0;
  alGetDoublev(AL_DOPPLER_FACTOR, &factor);
  CHECK((factor == 2.5 && alGetBoolean(AL_DOPPLER_FACTOR) == AL_TRUE));
  CHECK_ERROR(alDopplerFactor(-1), AL_INVALID_VALUE);
  CHECK_ERROR(alSpeedOfSound(0), AL_INVALID_VALUE);
  CHECK_ERROR(alDistanceModel(-1), AL_INVALID_VALUE);
  CHECK(std::string(alGetString(AL_VERSION)).starts_with("1.1 "));
}

TEST_CASE_FIXTURE(Loopback, "3.4 and 3.5 distance models and the order of gains") {
  alSourcef(source, AL_REFERENCE_DISTANCE, 2);
  alSourcef(source, AL_MAX_DISTANCE, 10);
  alSourcef(source, AL_ROLLOFF_FACTOR, 0.5F);
  alSource3f(source, AL_POSITION, 0, 0, -14);
  play(steady());
  const std::vector<std::pair<ALenum, double>> gains{
      {AL_NONE, 1},
      {AL_INVERSE_DISTANCE, 0.25},
      {AL_INVERSE_DISTANCE_CLAMPED, 1.0 / 3},
      {AL_LINEAR_DISTANCE, differs("linear cap", 0.5, 0.25)},
      {AL_LINEAR_DISTANCE_CLAMPED, 0.5},
      {AL_EXPONENT_DISTANCE, std::pow(7, -0.5)},
      {AL_EXPONENT_DISTANCE_CLAMPED, std::pow(5, -0.5)}};
  for (const auto& [model, gain] : gains) {
    alDistanceModel(model);
    CHECK(settled() == about(0.5 * gain));
  }
  alSourcef(source, AL_MIN_GAIN, 0.8F);
  alListenerf(AL_GAIN, 0.5F);
  CHECK(settled() == about(0.5 * 0.8 * 0.5));
}

TEST_CASE_FIXTURE(Loopback, "3.5.2 Doppler") {
  alSource3f(source, AL_POSITION, 0, 0, -1);
  alSource3f(source, AL_VELOCITY, 0, 0, 50);
  alSpeedOfSound(50);
  alDopplerVelocity(2);
  play(steady());
  render(1000);
  CHECK(get(AL_SAMPLE_OFFSET) == 2000);
}

TEST_CASE_FIXTURE(Loopback, "4.2 the listener") {
  std::array<ALfloat, 6> orientation{};
  alGetListenerfv(AL_ORIENTATION, orientation.data());
  CHECK(orientation == std::array<ALfloat, 6>{0, 0, -1, 0, 1, 0});
  const std::array<ALfloat, 6> bad{1, 0, 0, 0, NAN, 0};
  CHECK_ERROR(alListenerfv(AL_ORIENTATION, bad.data()), AL_INVALID_VALUE);
  std::array<ALint, 6> whole{};
  alGetListeneriv(AL_ORIENTATION, whole.data());
  CHECK(whole == std::array{0, 0, -1, 0, 1, 0});
  CHECK_ERROR(alListener3i(AL_VELOCITY, 1, 2, 3), AL_NO_ERROR);
  CHECK_ERROR(alListenerf(AL_PITCH, 1), AL_INVALID_ENUM);
  CHECK_ERROR(alListenerf(AL_GAIN, -1), AL_INVALID_VALUE);
}

TEST_CASE_FIXTURE(Loopback, "4.3.2 defaults and ranges") {
  for (const auto& [attribute, initial] : {std::pair{AL_GAIN, 1.0F},
                                           {AL_PITCH, 1},
                                           {AL_MIN_GAIN, 0},
                                           {AL_MAX_GAIN, 1},
                                           {AL_REFERENCE_DISTANCE, 1},
                                           {AL_ROLLOFF_FACTOR, 1},
                                           {AL_MAX_DISTANCE, FLT_MAX},
                                           {AL_CONE_OUTER_GAIN, 0}}) {
    CHECK_ERROR(alSourcef(source, attribute, -1), AL_INVALID_VALUE);
    ALfloat value = -1;
    alGetSourcef(source, attribute, &value);
    CHECK(value == initial);
  }
  CHECK((get(AL_CONE_INNER_ANGLE) == 360 && get(AL_LOOPING) == 0 &&
         get(AL_SOURCE_TYPE) == AL_UNDETERMINED));
  CHECK_ERROR(alSourcei(source, AL_LOOPING, 2), AL_INVALID_VALUE);
  CHECK_ERROR(alSourcei(source, AL_BUFFERS_QUEUED, 1), AL_INVALID_OPERATION);
  CHECK_ERROR(alSourcei(source, AL_BUFFER, 9999), unknown_name_error());
  CHECK_ERROR(alSourcef(source, AL_PITCH, 0), differs("pitch 0", AL_INVALID_VALUE, AL_NO_ERROR));
  CHECK_ERROR(alSourcef(source, AL_CONE_OUTER_ANGLE, 400),
              differs("cone angles", AL_NO_ERROR, AL_INVALID_VALUE));
}

TEST_CASE_FIXTURE(Loopback, "4.3.2 cones") {
  alSource3f(source, AL_POSITION, 0, 0, -1);
  alSource3f(source, AL_DIRECTION, 1, 0, 1);
  alSourcei(source, AL_CONE_INNER_ANGLE, 60);
  alSourcei(source, AL_CONE_OUTER_ANGLE, 120);
  play(steady());
  CHECK(settled() == about(0.25));
  alSource3f(source, AL_POSITION, 0, 0, 0);
  CHECK(settled() == about(differs("cone at distance 0", 0.5, 0.0)));
}

TEST_CASE_FIXTURE(Loopback, "4.3.2 the three offsets") {
  alSourcei(source, AL_BUFFER, static_cast<ALint>(steady()));
  CHECK_ERROR(alSourcei(source, AL_SAMPLE_OFFSET, kRate), AL_NO_ERROR);
  alSourcef(source, AL_SEC_OFFSET, 0.25F);
  alSourcePlay(source);
  render(100);
  CHECK((get(AL_SAMPLE_OFFSET) == 12100 && get(AL_BYTE_OFFSET) == 24200));
  alSourcei(source, AL_BYTE_OFFSET, 48001);
  ALfloat seconds = 0;
  alGetSourcef(source, AL_SEC_OFFSET, &seconds);
  CHECK(seconds == 0.5F);
  CHECK_ERROR(alSourcei(source, AL_SAMPLE_OFFSET, kRate), AL_INVALID_VALUE);
  for (const ALenum unit : {AL_SAMPLE_OFFSET, AL_BYTE_OFFSET, AL_SEC_OFFSET}) {
    CHECK_ERROR(alSourcei(source, unit, -2),
                differs_since(24, "negative offsets", AL_INVALID_VALUE, AL_NO_ERROR));
  }
  CHECK(get(AL_SAMPLE_OFFSET) == differs_since(24, "negative offsets", kRate / 2, -2 * kRate));
  alSourceStop(source);
  CHECK(get(AL_SAMPLE_OFFSET) == 0);
  CHECK(get(AL_BUFFERS_PROCESSED) == differs("static sources", 1, 0));
}

TEST_CASE_FIXTURE(Loopback, "4.3.5 queues") {
  const std::array<ALuint, 3> queue{steady(100), 0, steady(500)};
  CHECK_ERROR(alSourceQueueBuffers(source, 3, queue.data()), AL_NO_ERROR);
  const ALuint other_rate = steady(100, 8000);
  CHECK_ERROR(alSourceQueueBuffers(source, 1, &other_rate),
              differs("mixed formats", AL_INVALID_VALUE, AL_INVALID_OPERATION));
  CHECK((get(AL_BUFFERS_QUEUED) == 3 && get(AL_SOURCE_TYPE) == AL_STREAMING));
  alSourcePlay(source);
  render(200);
  std::array<ALuint, 3> taken{7, 7, 7};
  CHECK_ERROR(alSourceUnqueueBuffers(source, 3, taken.data()), AL_INVALID_VALUE);
  CHECK_ERROR(alSourceUnqueueBuffers(source, 2, taken.data()), AL_NO_ERROR);
  CHECK(taken == std::array<ALuint, 3>{queue[0], 0, 7});
  CHECK(get(AL_SAMPLE_OFFSET) == 100);
  CHECK_ERROR(alSourcei(source, AL_BUFFER, 0), AL_INVALID_OPERATION);
  CHECK_ERROR(
      alSourcei(source, AL_BUFFER, 9999),
      differs_since(24, "bad buffer while playing", AL_INVALID_VALUE, AL_INVALID_OPERATION));
  CHECK_ERROR(alDeleteBuffers(1, &queue[2]), AL_INVALID_OPERATION);
  render(500);
  CHECK((get(AL_SOURCE_STATE) == AL_STOPPED && get(AL_BUFFERS_PROCESSED) == 1));
}

TEST_CASE_FIXTURE(Loopback, "4.3.6 vector commands act on all sources at once, or on none") {
  std::array<ALuint, 3> sources{source, 0, 9999};
  alGenSources(1, &sources[1]);
  const ALuint sound = steady();
  for (const int i : {0, 1}) alSourcei(sources[i], AL_BUFFER, static_cast<ALint>(sound));
  CHECK_ERROR(alSourcePlayv(3, sources.data()), AL_INVALID_NAME);
  CHECK(get(AL_SOURCE_STATE) == AL_INITIAL);
  for (const auto& [command, state] : {std::pair{&alSourceStopv, AL_INITIAL},
                                       {&alSourcePlayv, AL_PLAYING},
                                       {&alSourcePausev, AL_PAUSED},
                                       {&alSourceStopv, AL_STOPPED},
                                       {&alSourceRewindv, AL_INITIAL}}) {
    command(2, sources.data());
    CHECK(get(AL_SOURCE_STATE) == state);
    CHECK(settled() == about(state == AL_PLAYING ? 1 : 0));
  }
}

TEST_CASE_FIXTURE(Loopback, "5.3 buffer attributes and formats") {
  const ALuint name = buffer(std::vector<ALubyte>(6000, 64), AL_FORMAT_MONO8);
  for (const auto& [attribute, expected] :
       {std::pair{AL_FREQUENCY, kRate}, {AL_BITS, 8}, {AL_CHANNELS, 1}, {AL_SIZE, 6000}}) {
    ALint value = 0;
    alGetBufferi(name, attribute, &value);
    CHECK(value == expected);
  }
  const std::array<ALshort, 4> data{};
  CHECK_ERROR(alBufferData(name, 0x1234, data.data(), 8, kRate), AL_INVALID_ENUM);
  CHECK_ERROR(alBufferData(name, AL_FORMAT_STEREO16, data.data(), 6, kRate), AL_INVALID_VALUE);
  CHECK_ERROR(alBufferData(name, AL_FORMAT_MONO16, data.data(), 8, 0), AL_INVALID_VALUE);
  CHECK_ERROR(alBufferi(name, AL_FREQUENCY, 1), AL_INVALID_ENUM);
  CHECK_ERROR(alBufferi(9999, AL_FREQUENCY, 1), AL_INVALID_NAME);
  play(name);
  CHECK(settled() == about(-0.5));
  CHECK_ERROR(alBufferData(name, AL_FORMAT_MONO16, data.data(), 8, kRate), AL_INVALID_OPERATION);
}

}  // namespace
}  // namespace earshot::test
