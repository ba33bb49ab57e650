// The extensions that change where a sound is heard.

#include <cmath>

#include "device/playback.h"

namespace earshot::test {
namespace {

std::vector<float> last_frame(const Loopback& rig) {
  const Signal out = rig.render(512);
  return {out.end() - rig.channels, out.end()};
}

ALuint steady_channels(const Signal& frame, ALenum format) {
  Signal samples;
  for (int i = 0; i < kRate / 4; ++i) samples.insert(samples.end(), frame.begin(), frame.end());
  return Loopback::buffer(samples, format);
}

TEST_CASE("direct channels drop or fold what has no speaker, and 5.1 keeps its surrounds on 6.1") {
  const auto played = [](ALCint layout, int channels, ALint direct) {
    const Loopback rig(layout, channels);
    alSourcei(rig.source, AL_DIRECT_CHANNELS_SOFT, direct);
    alSourcei(rig.source, AL_SOURCE_SPATIALIZE_SOFT, AL_TRUE);
    rig.play(steady_channels({1, 2, 0, 4, 5, 6}, AL_FORMAT_51CHN32));
    return last_frame(rig);
  };
  CHECK(played(ALC_6POINT1_SOFT, 7, AL_DROP_UNMATCHED_SOFT) == Signal{1, 2, 0, 4, 0, 5, 6});
  CHECK(played(ALC_STEREO_SOFT, 2, AL_DROP_UNMATCHED_SOFT) == Signal{1, 2});
  CHECK(played(ALC_STEREO_SOFT, 2, AL_REMIX_UNMATCHED_SOFT)[1] == about(2 + 6 * std::sqrt(0.5)));
}

TEST_CASE("a source's radius blurs its direction") {
  const Loopback rig(ALC_STEREO_SOFT, 2);
  alDistanceModel(AL_NONE);
  alSource3f(rig.source, AL_POSITION, 5, 0, 0);
  rig.play(Loopback::steady());
  // The stereo law, on the mean direction to a sphere.
  for (const auto& [radius, rightward] : {std::pair{0.0F, 1.0}, {3, 0.9}, {5, 0.5}, {25, 0.1}}) {
    alSourcef(rig.source, AL_SOURCE_RADIUS, radius);
    const Signal frame = last_frame(rig);
    CHECK(frame[0] / frame[1] == about((1 - rightward) / (1 + rightward)));
    CHECK(std::hypot(frame[0], frame[1]) == about(0.5));
  }
}

TEST_CASE("stereo angles move a stereo sound's channels") {
  const Loopback rig(ALC_QUAD_SOFT, 4);
  rig.play(steady_channels({0.25, 0.5}, AL_FORMAT_STEREO_FLOAT32));
  CHECK(last_frame(rig) == Signal{0.25, 0.5, 0, 0});
  std::array angles{static_cast<float>(-0.75 * kPi), static_cast<float>(0.25 * kPi)};
  alSourcefv(rig.source, AL_STEREO_ANGLES, angles.data());
  const Signal expected{0.5, 0, 0, 0.25};
  CHECK(max_error(last_frame(rig), 0, 4,
                  [&](double i) { return expected[static_cast<std::size_t>(i)]; }) < 1e-6);
  CHECK_ERROR(alSourcefv(rig.source, AL_STEREO_ANGLES, std::array{0.0F, NAN}.data()),
              AL_INVALID_VALUE);
  alGetSourcefv(rig.source, AL_STEREO_ANGLES, angles.data());
  CHECK(angles[0] == about(-0.75 * kPi));
}

TEST_CASE("a sound field stays in the world as the listener turns, unless it is relative") {
  const auto half = static_cast<float>(std::sqrt(0.5));
  // From the left, in FuMa.
  for (const auto& [frame, format] : {std::pair{Signal{half, 0, 1, 0}, AL_FORMAT_BFORMAT3D_FLOAT32},
                                      {Signal{half, 0, 1}, AL_FORMAT_BFORMAT2D_FLOAT32}}) {
    const Loopback rig(ALC_STEREO_SOFT, 2);
    const ALuint buffer = steady_channels(frame, format);
    ALint channels = 0;
    alGetBufferi(buffer, AL_CHANNELS, &channels);
    CHECK(channels == std::ssize(frame));
    rig.play(buffer);
    const Signal left = last_frame(rig);
    CHECK(left[0] > 3 * std::abs(left[1]));
    const std::array<ALfloat, 6> behind{0, 0, 1, 0, 1, 0};
    alListenerfv(AL_ORIENTATION, behind.data());
    CHECK(last_frame(rig)[1] == about(left[0]));
    alSourcei(rig.source, AL_SOURCE_RELATIVE, AL_TRUE);
    CHECK(last_frame(rig)[0] == about(left[0]));
    alSourcefv(rig.source, AL_ORIENTATION, behind.data());
    CHECK(last_frame(rig)[1] == about(left[0]));
  }
}

}  // namespace
}  // namespace earshot::test
