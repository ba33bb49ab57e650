// AL_SOFT_deferred_updates: a change that is deferred sounds as if it were made when it is
// processed.

#include <functional>

#include "device/playback.h"

namespace earshot::test {
namespace {

enum class Timing { never, at_once, deferred };

/// Three blocks of a sound. `change` is made after the second, or deferred from after the first.
Signal hear_change(int channels, const std::function<void(ALuint)>& change, Timing timing) {
  const Loopback loopback(ALC_STEREO_SOFT, 2);
  std::vector<ALshort> saw(std::size_t{20000} * channels);
  for (std::size_t i = 0; i < saw.size(); ++i) saw[i] = static_cast<ALshort>(i * i % 17 * 500);
  alEnable(AL_SOURCE_DISTANCE_MODEL);
  alSourcei(loopback.source, AL_DISTANCE_MODEL, AL_INVERSE_DISTANCE_DELAY_AAX);
  alSource3f(loopback.source, AL_POSITION, 3, 0, -4);
  alSource3f(loopback.source, AL_VELOCITY, 10, 0, 0);
  alSourcefv(loopback.source, AL_STEREO_ANGLES, std::array{1.0F, 0.0F}.data());
  alSourceDistanceCurveEARSHOT(loopback.source, AL_CURVE_LINEAR_EARSHOT, 1,
                               std::array{0.0F, 0.8F}.data());
  loopback.play(
      Loopback::buffer(saw, channels == 1 ? AL_FORMAT_MONO16 : AL_FORMAT_STEREO16, 44100));
  Signal heard = loopback.render(2048);
  const auto render_more = [&] { std::ranges::copy(loopback.render(2048), back_inserter(heard)); };
  if (timing == Timing::deferred) {
    alDeferUpdatesSOFT();
    change(loopback.source);
  }
  render_more();
  if (timing == Timing::at_once) change(loopback.source);
  alProcessUpdatesSOFT();
  render_more();
  CHECK(alGetError() == AL_NO_ERROR);
  return heard;
}

void check_waits(const char* name, int channels, const std::function<void(ALuint)>& change) {
  INFO(std::string(name));
  const Signal expected = hear_change(channels, change, Timing::at_once);
  CHECK((expected != hear_change(channels, change, Timing::never)));
  CHECK((expected == hear_change(channels, change, Timing::deferred)));
}

TEST_CASE("every kind of deferred change waits, and then acts") {
  const auto set = [](ALenum attribute, ALint value) {
    return [=](ALuint source) { alSourcei(source, attribute, value); };
  };
  check_waits("gain", 1, [](ALuint source) { alSourcef(source, AL_GAIN, 0.5F); });
  check_waits("listener", 1, [](ALuint) { alListener3f(AL_POSITION, 5, 0, 0); });
  check_waits("world", 1, [](ALuint) { alDopplerFactor(0); });
  check_waits("resampler", 1, set(AL_SOURCE_RESAMPLER_SOFT, 0));
  check_waits("spatialize", 1, set(AL_SOURCE_SPATIALIZE_SOFT, AL_FALSE));
  check_waits("direct channels", 2, set(AL_DIRECT_CHANNELS_SOFT, AL_TRUE));
  check_waits("stereo angles", 2, [](ALuint source) {
    alSourcefv(source, AL_STEREO_ANGLES, std::array{-1.0F, 2.0F}.data());
  });
  check_waits("a model without delay", 1, [](ALuint source) {
    alSourcei(source, AL_DISTANCE_MODEL, AL_INVERSE_DISTANCE);
    alSourcef(source, AL_GAIN, 0.5F);
  });
  check_waits("no curve", 1, [](ALuint source) {
    alSourceDistanceCurveEARSHOT(source, AL_CURVE_LINEAR_EARSHOT, 0, nullptr);
  });
  check_waits("another curve", 1, [](ALuint source) {
    alSourceDistanceCurveEARSHOT(source, AL_CURVE_LINEAR_EARSHOT, 0, nullptr);
    alSourceDistanceCurveEARSHOT(source, AL_CURVE_LINEAR_EARSHOT, 1, std::array{0.0F, 0.4F}.data());
  });
  check_waits("a jump with a reset of the delay", 1, [](ALuint source) {
    alSource3f(source, AL_POSITION, -3, 0, 0);
    alSourcei(source, AL_DISTANCE_DELAY_MODEL_AAX, AL_INITIAL);
  });
}

}  // namespace
}  // namespace earshot::test
