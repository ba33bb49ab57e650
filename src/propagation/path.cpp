#include "propagation/path.h"

#include <algorithm>

namespace earshot::propagation {
namespace {

/// Commands that arrive by the returned frame are scheduled at `frame`.
Frame horizon_of(Frame frame) { return next_tick(frame) + Path::kLookAheadFrames; }

Frame delay_frames(const HeardSeries& heard, int instant, const Surroundings& surroundings) {
  return whole_delay(heard.delay[instant] * surroundings.rate());
}

}  // namespace

void Path::hear_start(Frame frame, Travel travel, const Surroundings& surroundings,
                      HeardSeries& heard) {
  const Poses listener = surroundings.pose_at(frame, geometry());
  history_.forget_played();
  history_.hear(listener, travel, surroundings, heard);
  // The result is dropped, since a jump in the travel time before the start does not bear on this
  // sound.
  history_.take_jump(surroundings);
  if (travel == Travel::delayed) history_.note_played(frame, 1, listener, heard);
}

void Path::hear_ticks(Frame from, Frame to, Travel travel, const Surroundings& surroundings,
                      HeardTicks& ticks) {
  const Frame first_end = next_tick(from);
  const Frame delay = history_.has_changes() ? history_.catch_up(from, travel, surroundings) : 0;
  // Stop at the tick at which the next change would arrive with the present delay. That only saves
  // work: the delay may yet change, so the loop below finds the exact tick.
  if (history_.has_changes())
    to = std::min(to, next_tick(std::max(from, history_.next_change() + delay)));
  auto count = static_cast<int>((next_tick(to - 1) - first_end) / kTick + 1);
  const Poses& listener =
      surroundings.poses_at_ticks(first_end, count, geometry(), ticks.own_poses);
  history_.hear(listener, travel, surroundings, ticks.heard);
  for (int i = 0; history_.has_changes() && i + 1 < count; ++i) {
    const Frame tick = first_end + i * kTick;
    if (history_.next_change() > tick - delay_frames(ticks.heard, i, surroundings)) continue;
    count = i + 1;
    to = tick;
  }
  if (travel == Travel::delayed) history_.note_played(first_end, count, listener, ticks.heard);
  ticks.listener = &listener;
  ticks.count = count;
  ticks.end = to;
}

Heard Path::heard_at(Frame frame, Travel travel, const Surroundings& surroundings) const {
  const Poses listener = surroundings.pose_at(frame, geometry());
  HeardSeries heard;
  History history = history_;
  history.hear(listener, travel, surroundings, heard);
  // The first hearing gave the delay, which says what changes have arrived by `frame`.
  if (history.has_changes()) {
    history.arrive_until(frame - delay_frames(heard, 0, surroundings));
    history.hear(listener, travel, surroundings, heard);
  }
  return heard[0];
}

bool Path::schedule_next(Frame frame, bool delayed, const Surroundings& surroundings) {
  const Frame horizon = horizon_of(frame);
  Arrival arrival{frame};
  if (delayed) {
    const Wavefront wavefront(commands()[arrivals_.size()], geometry(), surroundings);
    if (!wavefront.has_reached(horizon)) return false;
    arrival = wavefront.arrival(horizon);
  }
  const Frame earliest = arrivals_.empty() ? frame : arrivals_.back().frame;
  arrivals_.push_back({std::max(std::min(arrival.frame, horizon), earliest), arrival.late});
  return true;
}

Frame Path::next_scheduling(Frame from, Frame to, bool delayed,
                            const Surroundings& surroundings) const {
  const Wavefront wavefront(commands().front(), geometry(), surroundings);
  Frame tick = next_tick(from);
  if (!delayed) return std::min(tick, to);
  // A listener who stands still is reached at a known time, so the search can begin just before.
  if (!surroundings.listener.is_automated())
    tick = std::max(tick,
                    (wavefront.frame_at_listener(from) - kLookAheadFrames) / kTick * kTick - kTick);
  while (tick < to && !wavefront.has_reached(horizon_of(tick))) tick += kTick;
  return std::min(tick, to);
}

}  // namespace earshot::propagation
