#pragma once

#include <queue>
#include <vector>

#include "scene/scene.h"

namespace earshot::player {

/// One thing that a scene does at a frame: a source's `start` or `stop`, or an event.
struct Cue {
  enum class Kind { start, stop, event };

  Frame frame;
  Kind kind;
  int index;  ///< of the source or of the event, in the scene

  /// Whether the cue starts or resumes a source.
  [[nodiscard]] bool plays(const scene::Scene& scene) const {
    return kind == Kind::start ||
           (kind == Kind::event && scene.events[index].action == scene::Event::Action::play);
  }
};

/// Gives all the cues of a scene, in the order in which they act. At one frame, a source's `start`
/// comes before its `stop`, and events follow in the order of the file. The agenda stores only the
/// next start of each source, so that millions of starts take no memory. The scene must outlive the
/// agenda.
class Agenda {
 public:
  explicit Agenda(const scene::Scene& scene);

  /// The frame of the next cue; kNever if none is left.
  [[nodiscard]] Frame next_frame() const;

  /// Removes the next cue, which must exist.
  Cue take();

 private:
  struct ActsLater {
    bool operator()(const Cue& a, const Cue& b) const;
  };

  void add_next_start(int source);

  std::vector<scene::Starts::Cursor> starts_;  ///< for each source
  std::priority_queue<Cue, std::vector<Cue>, ActsLater> starts_and_stops_;
  /// The next is last. All are known at the start, and a sorted list is faster than a heap.
  std::vector<Cue> events_;
};

/// The frame of a scene's last cue; 0 if it has none.
Frame last_cue_of(const scene::Scene& scene);

}  // namespace earshot::player
