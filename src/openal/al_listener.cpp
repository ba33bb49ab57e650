// The listener (OpenAL 1.1, 4.2).

#include "openal/orientation.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// The listener's attributes. The macros below define the API's setters and getters, which call
/// `size` and then `set` or `get`. `size` gives the number of an attribute's values, and throws a
/// Refusal for a bad token or type. AL_METERS_PER_UNIT is a special case: EFX puts it on the
/// listener, but al::Context keeps it among the world's attributes.
struct Listener {
  [[maybe_unused]] static constexpr bool kHasNoName = true;

  static int size(ALCcontext& /*context*/, ALuint /*name*/, ALenum token, ValueType type) {
    if (token == AL_ORIENTATION) return 6;
    const bool is_vector = token != AL_METERS_PER_UNIT &&
                           al::info(find_attribute(token, al::kListener)).kind == al::Kind::vector;
    if (type.integer && !is_vector) throw Refusal{AL_INVALID_ENUM, kWrongValueType};
    return is_vector ? 3 : 1;
  }

  static void set(ALCcontext& context, ALuint /*name*/, ALenum token, const Numbers& numbers) {
    const auto set_one = [&](al::Attribute attribute, const Vec3& value) {
      context.state->set_listener(attribute, value);
    };
    if (token == AL_ORIENTATION) return set_orientation(numbers, set_one);
    if (token == AL_METERS_PER_UNIT)
      return context.state->set_world(al::Attribute::meters_per_unit, numbers[0]);
    set_one(find_attribute(token, al::kListener), {numbers[0], numbers[1], numbers[2]});
  }

  static Numbers get(ALCcontext& context, ALuint /*name*/, ALenum token) {
    if (token == AL_METERS_PER_UNIT)
      return {context.state->get_world(al::Attribute::meters_per_unit).value_or(0)};
    return numbers_of(find_attribute(token, al::kListener), [&](al::Attribute attribute) {
      return context.state->get_listener(attribute);
    });
  }
};

}  // namespace

// These define alListenerf, -3f, -fv, -i, -3i and -iv, and the six matching getters. The empty
// arguments mean no suffix and no name parameter. The listener's name is passed on as 0.
EARSHOT_TYPED_CALLS(Listener, f, , ALfloat, 0, )
EARSHOT_TYPED_CALLS(Listener, i, , ALint, 0, )
