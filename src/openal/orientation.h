#pragma once

#include "openal/typed_calls.h"

/// AL_ORIENTATION is six numbers in OpenAL's API, but two vector attributes inside Earshot: `at`
/// and `up`. These functions convert between the two, for the listener and for sources.
namespace earshot::openal {

/// Sets both vectors or, if either is invalid, neither. `set` takes an attribute and its vector.
template <class Set>
void set_orientation(const Numbers& numbers, const Set& set) {
  const Vec3 at{numbers[0], numbers[1], numbers[2]};
  const Vec3 up{numbers[3], numbers[4], numbers[5]};
  if (!al::accepts(al::Attribute::at, at) || !al::accepts(al::Attribute::up, up))
    throw Refusal{AL_INVALID_VALUE, "the values must be finite"};
  set(al::Attribute::up, up);
  set(al::Attribute::at, at);
}

/// The value of any attribute as Numbers. For `at`, the three numbers of `up` follow. `get` gives
/// an attribute's value.
template <class Get>
Numbers numbers_of(al::Attribute attribute, const Get& get) {
  const Vec3 first = get(attribute).value_or(Vec3{});
  const Vec3 up = attribute == al::Attribute::at ? get(al::Attribute::up).value_or(Vec3{}) : Vec3{};
  return {first.x, first.y, first.z, up.x, up.y, up.z};
}

}  // namespace earshot::openal
