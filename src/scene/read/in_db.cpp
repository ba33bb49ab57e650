#include "scene/read/in_db.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <string>

#include "math/portable.h"
#include "tracks/decibel_keys.h"

namespace earshot::scene {
namespace {

/// "from 8 to 10 s", or "from a distance of 1 to 50".
std::string describe_stretch(const tracks::Key& from, const tracks::Key& to,
                             const tracks::ValueShape& shape) {
  return shape.is_curve() ? fmt::format("from a distance of {:g} to {:g}", from.time, to.time)
                          : fmt::format("from {:g} to {:g} s", from.time, to.time);
}

/// Whether every key is written in dB, and none of them is silence.
bool are_finite_decibels(const tracks::CsvKeys& list) {
  return list.decibel_keys == list.keys.size() &&
         std::ranges::all_of(list.keys, [](const tracks::Key& key) { return key.value.x > 0; });
}

/// Advises `in_db` for the first pair of neighbouring keyframes whose gains are far apart.
void advise_in_db(std::span<const tracks::Key> keys, const tracks::ValueShape& shape,
                  const Field& origin) {
  // Gains with this ratio are 12 dB apart. Half way between them, a fade that is even in gain is 2
  // dB above one that is even in dB.
  constexpr double kFarApart = 4;
  const auto from = std::ranges::adjacent_find(keys, [](const auto& first, const auto& second) {
    const auto [low, high] = std::minmax(first.value.x, second.value.x);
    return low > 0 && high > low * kFarApart && second.time - first.time >= tracks::kSameTime;
  });
  if (from == keys.end()) return;
  const tracks::Key& to = from[1];
  const double first_db = portable::gain_to_decibels(from->value.x);
  const double last_db = portable::gain_to_decibels(to.value.x);
  origin.diagnostics().advise(
      origin.location(),
      fmt::format(
          "{}, the keys of {:.4g} dB and {:.4g} dB are joined as gains, so the level half way is "
          "far "
          R"(above {:.4g} dB; add "in_db": true to move evenly in dB, or false to keep this)",
          describe_stretch(*from, to, shape), first_db, last_db, (first_db + last_db) / 2));
}

}  // namespace

bool read_in_db(const Fields& fields, const tracks::CsvKeys& list,
                tracks::KeyInterpolation interpolation, const tracks::ValueShape& shape,
                const Field& origin, const VersionDefaults& defaults) {
  const bool steps = interpolation == tracks::KeyInterpolation::step;
  const Field* in_db = fields.find("in_db");
  if (in_db == nullptr) {
    if (steps) return false;
    if (defaults.follows_decibel_keys && are_finite_decibels(list)) return true;
    if (list.decibel_keys > 0) advise_in_db(list.keys, shape, origin);
    return false;
  }
  if (!in_db->flag() || steps) return false;
  if (const auto index = tracks::find_fade_with_silence(list.keys)) {
    in_db->fail(fmt::format(
        "a gain of 0 is infinitely many dB down, so the fade {} cannot be even in dB; in place of "
        R"(0, write a level such as "-80 dB", and for silence beyond it, a second key of 0 at the )"
        "same {}",
        describe_stretch(list.keys[*index], list.keys[*index + 1], shape), shape.along));
  }
  return true;
}

}  // namespace earshot::scene
