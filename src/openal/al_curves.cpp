// AL_EARSHOT_distance_curve.

#include "openal/calls.h"
#include "tracks/curve_keys.h"
#include "tracks/limits.h"

using namespace earshot;
using namespace earshot::openal;

void alSourceDistanceCurveEARSHOT(ALuint source, ALenum interpolation, ALsizei count,
                                  const ALfloat* points) {
  al_call([&](ALCcontext& context) {
    if (!context.state->is_source(al::SourceName{source})) throw Refusal{AL_INVALID_NAME};
    if (interpolation < AL_CURVE_LINEAR_EARSHOT || interpolation > AL_CURVE_SPLINE_EARSHOT)
      throw Refusal{AL_INVALID_ENUM};
    std::vector<tracks::Key> keys(array_of(points, count).size());
    double least = 0;
    for (tracks::Key& key : keys) {
      key = {points[0], {points[1]}};
      points += 2;
      if (!(key.time >= std::exchange(least, key.time) && key.time <= tracks::kMaxKeySeconds) ||
          !al::accepts(al::Attribute::gain, key.value))
        throw Refusal{AL_INVALID_VALUE};
    }
    const auto kind =
        static_cast<tracks::KeyInterpolation>(interpolation - AL_CURVE_LINEAR_EARSHOT);
    context.state->set_source(al::SourceName{source}, al::Attribute::distance_curve,
                              keys.empty() ? al::Setting() : tracks::curve_through(keys, kind));
  });
}
