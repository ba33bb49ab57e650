// libFuzzer target: any text is a track with finite values, or is refused.

#include <cmath>
#include <cstdlib>

#include "al/attributes.h"
#include "errors/errors.h"
#include "text/encoding.h"
#include "tracks/csv_keys.h"
#include "tracks/wraps.h"

using namespace earshot;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  const bool is_vector = size % 2 == 0;
  tracks::CsvOptions options;
  if (size % 11 < 5) {
    options = {.starts_at_first_row = size % 13 < 6, .scale = 0.01, .bridges_gaps = size % 17 < 8};
    if (size % 11 < 3) options.columns = {{size % 19 < 9 ? "1" : "", "x", is_vector ? "3" : ""}};
    if (size % 11 == 3 && is_vector) options.form = tracks::CsvOptions::Form::quaternion;
    if (size % 23 < 5) options.where = {{"id", "1"}};
    if (size % 29 < 9) options.rate = 100;
    if (size % 29 > 20) options.time_digits = 9;
  }
  auto keys =
      tracks::parse_csv_keys(
          text::decode({data, size}),
          {is_vector ? "position" : "gain", is_vector, -al::kAny, al::kAny, !is_vector}, options)
          .keys;
  if (!is_vector && size % 7 < 3) tracks::unwrap(keys, tracks::kLongestLogStep);
  const tracks::Track track =
      tracks::key_track(keys, static_cast<tracks::KeyInterpolation>(size % 3), size % 5 < 2);
  for (const double seconds : {-1.0, 0.0, 0.37, keys.back().time, 1e5}) {
    const Motion motion = track.piece_at(seconds).setting.at(seconds);
    if (!std::isfinite(length(motion.value) + length(motion.rate))) std::abort();
  }
  return 0;
} catch (const InputError&) {
  return 0;
}
