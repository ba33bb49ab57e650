#pragma once

#include <vector>

#include "scene/scene.h"

namespace earshot::player {

/// The frames [from, to).
struct FrameSpan {
  Frame from;
  Frame to;
};

/// The value over time of one attribute of a source or of the listener. It follows one track after
/// another: the one that the object starts with, and then that of each event that sets the
/// attribute. A track is a value that may change over time, smoothly or by sudden jumps.
class Timeline {
 public:
  /// `first` has the object's settings at the start, and `events` are the object's, in order of
  /// time.
  Timeline(al::Attribute attribute, const scene::Settings& first,
           const std::vector<const scene::Event*>& events, int rate);

  /// A time in which the value is constant or changes continuously.
  struct Stretch {
    al::Setting setting;
    Frame end;  ///< the frame of the next jump or event; kNever if there is none
  };

  /// The stretch that includes `frame`.
  [[nodiscard]] Stretch stretch_at(Frame frame) const;
  [[nodiscard]] Vec3 value_at(Frame frame) const;

 private:
  struct Change {
    Frame frame;
    tracks::Track track;
  };

  int rate_;
  std::vector<Change> changes_;
};

/// What a scene does to its listener and its sources over time, worked out without playing the
/// scene. The scene must outlive this object.
class Timelines {
 public:
  /// Stands for the listener in place of a source's index.
  static constexpr int kListener = -1;

  explicit Timelines(const scene::Scene& scene);

  /// `object` is a source's index in the scene, or kListener.
  [[nodiscard]] Timeline of(int object, al::Attribute attribute) const;

  /// The frames of a source's events that have this action, in order.
  [[nodiscard]] std::vector<Frame> frames_of(scene::Event::Action action, int source) const;

  /// The frames at which a source is started or resumed, in order.
  [[nodiscard]] std::vector<Frame> plays_of(int source) const;

  /// From a source's first play until it is stopped for good. `from` is kNever if the source never
  /// plays, and `to` is kNever if the source has no `stop` or is played again after it.
  [[nodiscard]] FrameSpan span_of(int source) const;

 private:
  /// The events of a source or of kListener, in order of time.
  [[nodiscard]] const std::vector<const scene::Event*>& events_of(int object) const {
    return object == kListener ? listener_events_ : source_events_[object];
  }

  const scene::Scene* scene_;
  std::vector<std::vector<const scene::Event*>> source_events_;
  std::vector<const scene::Event*> listener_events_;
};

}  // namespace earshot::player
