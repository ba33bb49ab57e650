#include "al/attributes.h"

#include <algorithm>
#include <cmath>

namespace earshot::al {

static_assert(info(Attribute::doppler_velocity).name == "doppler_velocity" &&
              &info(Attribute::doppler_velocity) == &kAttributes.back());

bool accepts(Attribute attribute, const Vec3& value) {
  const AttributeInfo& entry = info(attribute);
  const auto in_range = [&](double number) { return number >= entry.min && number <= entry.max; };
  // AL_SOFT_gain_clamp_ex lifts the upper limit of these two, for programs but not for scenes.
  const bool is_gain_bound = attribute == Attribute::min_gain || attribute == Attribute::max_gain;
  switch (entry.kind) {
    case Kind::vector: return in_range(value.x) && in_range(value.y) && in_range(value.z);
    case Kind::number:
      return in_range(value.x) || (is_gain_bound && value.x > 1 && value.x <= kAny);
    case Kind::choice: return in_range(value.x) && value.x == std::floor(value.x);
    case Kind::flag: return value.x == 0 || value.x == 1;
    case Kind::model:
      return std::ranges::any_of(distance_models(),
                                 [&](const ModelInfo& model) { return model.token == value.x; });
  }
  return false;
}

}  // namespace earshot::al
