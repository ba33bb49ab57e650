#include "al/attributes.h"

#include <algorithm>
#include <cmath>

namespace earshot::al {

static_assert(static_cast<std::size_t>(Attribute::first_send) == kAttributesBeforeSends.size());

bool accepts(Attribute attribute, const Vec3& value) {
  const AttributeInfo& entry = info(attribute);
  const auto in_range = [&](double number) { return number >= entry.min && number <= entry.max; };
  switch (entry.kind) {
    case Kind::vector: return in_range(value.x) && in_range(value.y) && in_range(value.z);
    case Kind::number: return in_range(value.x);
    case Kind::choice: return in_range(value.x) && value.x == std::floor(value.x);
    case Kind::flag: return value.x == 0 || value.x == 1;
    case Kind::model:
      return std::ranges::any_of(distance_models(),
                                 [&](const ModelInfo& model) { return model.token == value.x; });
  }
  return false;
}

}  // namespace earshot::al
