#include "scene/read/variation.h"

#include <fmt/format.h>

#include "scene/read/values.h"
#include "tracks/csv_cells.h"

namespace earshot::scene {
namespace {

/// The bounds of a factor on a pitch or a gain: 120 dB, or nearly 20 octaves, each way.
constexpr double kLeastFactor = 1e-6;
constexpr double kGreatestFactor = 1e6;

double read_factor(const Field& field, bool is_gain) {
  const auto gain =
      is_gain && field.is_text() ? tracks::parse_decibels(field.text()) : std::nullopt;
  const double factor = gain ? *gain : field.number();
  if (factor >= kLeastFactor && factor <= kGreatestFactor) return factor;
  field.fail(is_gain
                 ? R"(this multiplies the gain, so it must lie between "-120 dB" and "120 dB"; )"
                   R"(write decibels as "-3 dB")"
                 : "this multiplies the pitch, so it must lie between 0.000001 and 1000000; "
                   "a semitone each way is [0.944, 1.059]");
}

Variation::Range read_range(const Field& field, bool is_gain) {
  if (!field.is_list() || field.size() != 2) {
    field.fail_expected(fmt::format("the least and the greatest factor, as in {}",
                                    is_gain ? R"(["-3 dB", "0 dB"])" : "[0.9, 1.1]"));
  }
  const Variation::Range range{read_factor(field[0], is_gain), read_factor(field[1], is_gain)};
  if (range.low > range.high) field.fail("the first factor is above the second; swap them");
  return range;
}

}  // namespace

void read_variation(const Field& field, Variation& variation) {
  if (field.is_null()) {
    variation = {};
    return;
  }
  const Fields fields(field, {"pitch", "gain", "seed"});
  fields.with("pitch", [&](const Field& f) { variation.pitch = read_range(f, /*is_gain=*/false); });
  fields.with("gain", [&](const Field& f) { variation.gain = read_range(f, /*is_gain=*/true); });
  fields.with("seed", [&](const Field& f) { variation.seed = read_seed(f); });
}

}  // namespace earshot::scene
