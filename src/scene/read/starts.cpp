#include "scene/read/starts.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "math/random.h"
#include "scene/limits.h"
#include "scene/read/values.h"

namespace earshot::scene {
namespace {

/// The starts of {"every": ...}, each moved at random by up to `jitter`.
std::vector<Frame> read_interval(const Field& field, const Reading& reading, const Source& source) {
  const Fields fields(field, {"every", "from", "until", "jitter", "seed"});
  const int rate = reading.rate();
  // The interval stays in fractional frames, so that rounding errors do not add up over the starts.
  const auto frames_in = [rate](const Field* time) {
    if (time == nullptr) return 0.0;
    const auto whole = static_cast<double>(read_time(*time, rate));
    return time->is_object() ? whole : time->number() * rate;
  };
  const Field& every = fields.need("every", "0.5");
  const double step = frames_in(&every);
  if (step < 1) every.fail("starts must be a frame or more apart");
  const double from = frames_in(fields.find("from"));
  const double jitter = frames_in(fields.find("jitter"));
  const std::optional<Frame> until = fields.find("until") != nullptr
                                         ? read_time(fields.need("until", ""), rate)
                                     : source.stop ? source.stop
                                                   : reading.scene.output.duration;
  if (!until) field.fail("the starts never end; give them `until`, or set `output.duration`");
  if ((static_cast<double>(*until) - from) / step > kMaxStarts)
    field.fail(fmt::format("that is more than the limit of {} starts", kMaxStarts));
  Random random(fields.find("seed") != nullptr ? read_seed(fields.need("seed", "")) : 0);
  std::vector<Frame> starts;
  for (std::int64_t count = 0;; ++count) {
    const double due = from + static_cast<double>(count) * step;
    if (std::llround(due) >= *until) break;
    starts.push_back(
        std::clamp<Frame>(std::llround(due + random.between(-jitter, jitter)), 0, *until - 1));
  }
  if (starts.empty() && fields.find("until") != nullptr) field.fail("`until` is not after `from`");
  return starts;
}

}  // namespace

void read_starts(const Field& field, const Reading& reading, Source& source) {
  std::vector<Frame> starts;
  if (field.is_list()) {
    for (std::size_t i = 0; i < field.size(); ++i)
      starts.push_back(read_time(field[i], reading.rate()));
  } else if (field.is_object() && !field.has("frame")) {
    starts = read_interval(field, reading, source);
  } else if (!field.is_null()) {
    starts = {read_time(field, reading.rate())};
  }
  std::ranges::sort(starts);
  source.start = starts.empty() ? std::nullopt : std::optional(starts.front());
  source.restarts.assign(starts.begin() + (starts.empty() ? 0 : 1), starts.end());
}

}  // namespace earshot::scene
