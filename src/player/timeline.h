#pragma once

#include <vector>

#include "scene/scene.h"

namespace earshot::player {

/// The frames [from, to).
struct FrameSpan {
  Frame from;
  Frame to;
};

/// One attribute of one object, through all the events that set it.
class Timeline {
 public:
  /// `events` are the object's, in the order of time.
  Timeline(al::Attribute attribute, const scene::Settings& first,
           const std::vector<const scene::Event*>& events, int rate);

  /// What holds from a frame on, with no jump.
  struct Stretch {
    al::Setting setting;
    Frame end;  ///< after that frame, and no later than the next event
  };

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

/// What a scene does to its listener and its sources over time, known without playing it. The scene
/// must outlive this.
class Timelines {
 public:
  /// In place of a source's index.
  static constexpr int kListener = -1;

  explicit Timelines(const scene::Scene& scene);

  [[nodiscard]] Timeline of(int object, al::Attribute attribute) const;

  /// The frames of a source's events that have this action, in order.
  [[nodiscard]] std::vector<Frame> frames_of(scene::Event::Action action, int source) const;

  /// The frames at which a source is started or resumed, in order.
  [[nodiscard]] std::vector<Frame> plays_of(int source) const;

  /// From a source's first play until it is stopped for good. Either may be kNever.
  [[nodiscard]] FrameSpan span_of(int source) const;

 private:
  const scene::Scene* scene_;
  std::vector<std::vector<const scene::Event*>> events_;  ///< the listener's, then each source's
};

}  // namespace earshot::player
