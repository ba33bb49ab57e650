// AL_EARSHOT_distance_curve: a program gives a source its own curve of gain over distance, as pairs
// of a distance and a gain. The curve is built like a keyframe track, with the distance in the
// place of each key's time. A `count` of 0 removes the curve.

#include "openal/calls.h"
#include "tracks/curve_keys.h"
#include "tracks/limits.h"

using namespace earshot;
using namespace earshot::openal;

void alSourceDistanceCurveEARSHOT(ALuint source, ALenum interpolation, ALsizei count,
                                  const ALfloat* points) {
  EARSHOT_LOG_IF_REFUSED(source, Token{interpolation}, count, points);
  al_call([&](ALCcontext& context) {
    if (!context.state->is_source(al::SourceName{source}))
      throw Refusal{AL_INVALID_NAME, al::kNoSuchSource};
    if (interpolation < AL_CURVE_LINEAR_EARSHOT || interpolation > AL_CURVE_SPLINE_EARSHOT)
      throw Refusal{AL_INVALID_ENUM, "there is no such kind of curve"};
    std::vector<tracks::Key> keys(array_of(points, count).size());
    double previous_distance = 0;
    const ALfloat* point = points;
    for (tracks::Key& key : keys) {
      key = {point[0], {point[1]}};
      point += 2;
      // `time` is the distance here. Distances start at 0 or more, never decrease, and share the
      // upper limit of a track's times. The test is negated so that NaN fails it.
      if (!(key.time >= std::exchange(previous_distance, key.time) &&
            key.time <= tracks::kMaxKeySeconds) ||
          !al::accepts(al::Attribute::gain, key.value))
        throw Refusal{AL_INVALID_VALUE,
                      "the distances must ascend from 0, and the gains be 0 or more"};
    }
    // The AL_CURVE_ tokens are consecutive, and in the order of tracks::KeyInterpolation.
    const auto kind =
        static_cast<tracks::KeyInterpolation>(interpolation - AL_CURVE_LINEAR_EARSHOT);
    context.state->set_source(al::SourceName{source}, al::Attribute::distance_curve,
                              keys.empty() ? al::Setting() : tracks::curve_through(keys, kind));
  });
}
