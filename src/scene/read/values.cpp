#include "scene/read/values.h"

#include <fmt/format.h>

#include <cmath>

#include "al/attributes.h"
#include "al/commands.h"
#include "scene/limits.h"

namespace earshot::scene {

std::uint64_t read_seed(const Field& field) {
  // A JSON number is a double, which holds every whole number up to this one.
  constexpr std::int64_t kLargest = std::int64_t{1} << 53;
  return field.integer(-kLargest, kLargest);
}

Frame read_time(const Field& field, int rate) {
  if (field.is_object()) {
    const auto last = static_cast<Frame>(kMaxSeconds) * rate;
    return Fields(field, {"frame"}).need("frame", "48000").integer(0, last);
  }
  if (field.number() > kMaxSeconds) {
    field.fail(fmt::format("{} seconds is past the limit of {} hours", field.number(), kMaxHours));
  }
  return std::llround(field.number(0, al::kAny) * rate);
}

std::array<Frame, 2> read_part(const Field& field) {
  if (field.size() != 2) field.fail_expected("[begin, end], in frames");
  const Frame end = field[1].integer(0, al::QueueChange::kAllKept);
  return {field[0].integer(0, end), end};
}

}  // namespace earshot::scene
