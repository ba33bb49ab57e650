#include "scene/read/starts.h"

#include <fmt/format.h>

#include <utility>

#include "scene/limits.h"
#include "scene/read/values.h"

namespace earshot::scene {
namespace {

/// The starts of {"every": ...}, each moved at random by up to `jitter`.
Starts read_interval(const Field& field, const Reading& reading, const Source& source) {
  const Fields fields(field, {"every", "from", "until", "jitter", "seed"});
  const int rate = reading.rate();
  // Seconds become fractional frames, so that rounding does not add up over the starts. `read_time`
  // rounds, so for seconds it serves only to check the value.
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
  // The starts end at `until`, or else at the source's `stop`, or else with the scene.
  const std::optional<Frame> until = fields.find("until") != nullptr
                                         ? read_time(fields.need("until", ""), rate)
                                     : source.stop ? source.stop
                                                   : reading.scene.output.duration;
  if (!until) field.fail("the starts never end; give them `until`, or set `output.duration`");
  if ((static_cast<double>(*until) - from) / step > kMaxStarts)
    field.fail(fmt::format("that is more than the limit of {} starts", kMaxStarts));
  const Field* seed = fields.find("seed");
  Starts starts(
      Starts::Interval{from, step, jitter, *until, seed != nullptr ? read_seed(*seed) : 0});
  if (starts.count() == 0 && fields.find("until") != nullptr)
    field.fail("`until` is not after `from`");
  return starts;
}

}  // namespace

void read_starts(const Field& field, const Reading& reading, Source& source) {
  // An object is an interval, unless it is a single time such as {"frame": 100}.
  if (field.is_object() && !field.has("frame")) {
    source.starts = read_interval(field, reading, source);
    return;
  }
  std::vector<Frame> listed;
  if (field.is_list()) {
    for (std::size_t i = 0; i < field.size(); ++i)
      listed.push_back(read_time(field[i], reading.rate()));
  } else if (!field.is_null()) {
    listed = {read_time(field, reading.rate())};
  }
  source.starts = Starts(std::move(listed));
}

}  // namespace earshot::scene
