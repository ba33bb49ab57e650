// The listener (OpenAL 1.1, 4.2).

#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

struct Listener {
  static int size(ALCcontext& /*context*/, ALuint /*name*/, ALenum token, bool integer) {
    if (token == AL_ORIENTATION) return 6;
    const bool is_vector = al::info(find_attribute(token, al::kListener)).kind == al::Kind::vector;
    if (integer && !is_vector) throw Refusal{AL_INVALID_ENUM};
    return is_vector ? 3 : 1;
  }

  static void set(ALCcontext& context, ALuint /*name*/, ALenum token, const Numbers& numbers) {
    const Vec3 first{numbers[0], numbers[1], numbers[2]};
    if (token == AL_ORIENTATION) {
      const Vec3 up{numbers[3], numbers[4], numbers[5]};
      if (!al::accepts(al::Attribute::at, first) || !al::accepts(al::Attribute::up, up))
        throw Refusal{AL_INVALID_VALUE};
      context.state->set_listener(al::Attribute::up, up);
    }
    context.state->set_listener(find_attribute(token, al::kListener), first);
  }

  static Numbers get(ALCcontext& context, ALuint /*name*/, ALenum token) {
    const Vec3 first =
        context.state->get_listener(find_attribute(token, al::kListener)).value_or(Vec3{});
    const Vec3 up = context.state->get_listener(al::Attribute::up).value_or(Vec3{});
    return {first.x, first.y, first.z, up.x, up.y, up.z};
  }
};

}  // namespace

EARSHOT_TYPED_CALLS(Listener, f, ALfloat, 0, )
EARSHOT_TYPED_CALLS(Listener, i, ALint, 0, )
