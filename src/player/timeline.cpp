#include "player/timeline.h"

#include <algorithm>
#include <cmath>

#include "scene/limits.h"

namespace earshot::player {

Timeline::Timeline(al::Attribute attribute, const scene::Settings& first,
                   const std::vector<const scene::Event*>& events, int rate)
    : rate_(rate), changes_{{0, tracks::Track(al::info(attribute).initial)}} {
  if (const tracks::Track* track = first.find(attribute)) changes_.push_back({0, *track});
  for (const scene::Event* event : events) {
    if (const tracks::Track* track = event->settings.find(attribute))
      changes_.push_back({event->frame, *track});
  }
}

Timeline::Stretch Timeline::stretch_at(Frame frame) const {
  const auto next = std::ranges::upper_bound(changes_, frame, {}, &Change::frame);
  const tracks::Piece piece = std::prev(next)->track.piece_at(static_cast<double>(frame) / rate_);
  // A piece is a part of a track with no jump. Its end may round to `frame` itself. The stretch
  // still gets one frame, so that a caller that steps from stretch to stretch always moves on.
  const Frame piece_end = piece.end > scene::kMaxSeconds
                              ? kNever
                              : std::max<Frame>(frame + 1, std::llround(piece.end * rate_));
  return {piece.setting, std::min(piece_end, next != changes_.end() ? next->frame : kNever)};
}

Vec3 Timeline::value_at(Frame frame) const {
  return stretch_at(frame).setting.at(static_cast<double>(frame) / rate_).value;
}

Timelines::Timelines(const scene::Scene& scene)
    : scene_(&scene), source_events_(scene.sources.size()) {
  std::vector<const scene::Event*> in_time;
  for (const scene::Event& event : scene.events) in_time.push_back(&event);
  std::ranges::stable_sort(in_time, {}, &scene::Event::frame);
  for (const scene::Event* event : in_time) {
    if (event->target == al::kListener) listener_events_.push_back(event);
    for (const int source : event->sources) source_events_[source].push_back(event);
  }
}

Timeline Timelines::of(int object, al::Attribute attribute) const {
  return {attribute, object == kListener ? scene_->listener : scene_->sources[object].settings,
          events_of(object), scene_->output.device.rate};
}

std::vector<Frame> Timelines::frames_of(scene::Event::Action action, int source) const {
  std::vector<Frame> frames;
  for (const scene::Event* event : events_of(source)) {
    if (event->action == action) frames.push_back(event->frame);
  }
  return frames;
}

std::vector<Frame> Timelines::plays_of(int source) const {
  std::vector<Frame> plays = frames_of(scene::Event::Action::play, source);
  scene::Starts::Cursor starts(scene_->sources[source].starts);
  while (const std::optional<Frame> start = starts.next()) plays.push_back(*start);
  std::ranges::sort(plays);
  return plays;
}

FrameSpan Timelines::span_of(int source) const {
  std::vector<Frame> plays = frames_of(scene::Event::Action::play, source);
  if (const scene::Starts& starts = scene_->sources[source].starts; starts.count() > 0)
    plays.insert(plays.end(), {starts.first().value_or(0), starts.last().value_or(0)});
  if (plays.empty()) return {kNever, kNever};
  std::ranges::sort(plays);
  const Frame stop = scene_->sources[source].stop.value_or(kNever);
  // At the frame of the `stop`, a `start` acts before the stop, but a play event acts after it.
  const bool is_played_again =
      plays.back() > stop || std::ranges::any_of(events_of(source), [&](const scene::Event* event) {
        return event->action == scene::Event::Action::play && event->frame == stop;
      });
  return {plays.front(), is_played_again ? kNever : stop};
}

}  // namespace earshot::player
