#pragma once

#include <list>
#include <optional>
#include <vector>

#include "al/segment_planner.h"
#include "al/transport.h"
#include "mixer/voice.h"

namespace earshot::al {

/// What a source needs in order to play, besides its own state.
struct Stage {
  const Surroundings& surroundings;
  const spatial::Panner& panner;
};

/// A source as the listener hears it. Commands reach it at once or, with distance delay, after
/// their travel time; it turns them into a voice that segments from tick to tick.
class Playback {
 public:
  /// Notes a command given at `frame`, the next to be rendered.
  void change(Frame frame, Attribute attribute, const Setting& setting);
  void cue(Frame frame, Cue cue);
  /// Lets go of every voice, as the output is about to change. One that was playing starts again.
  void drop_voices(Frame frame);
  void reset_delay() { reset_wanted_ = true; }

  /// The transport as the program sees it at `frame`: what has been heard, then every cue.
  [[nodiscard]] Transport commanded(Frame frame) const;

  /// The playlist frame that is being heard at `frame`, if any of `playlist` is.
  [[nodiscard]] std::optional<Frame> heard_offset(Frame frame,
                                                  const sound::Playlist& playlist) const;

  /// Plays [from, to) into `bus`, or silently if that is null. `newest` is the source's attributes
  /// as last set.
  void render(Frame from, Frame to, const Properties& newest, const Stage& stage,
              mixer::Output* bus);

  /// Whether anything is sounding or on its way.
  [[nodiscard]] bool is_busy() const { return is_under_way() || !tails_.empty(); }

  /// The frame after the last that has sounded, fades included.
  [[nodiscard]] Frame quiet_from() const { return quiet_from_; }

  /// What was heard at `frame`, the last one rendered; empty if the source did not sound there.
  [[nodiscard]] std::optional<Heard> observe(Frame frame, const Surroundings& surroundings) const;

 private:
  static constexpr int kIfMono = 2;  ///< of Attribute::spatialize

  struct TravellingCue {
    Cue cue;
    Frame sent;
    std::optional<Vec3> origin;  ///< known once the commands of its frame are all in
    bool relative = false;
    Frame arrival = kNever;  ///< the first frame at or after it arrives; fixed shortly before
    double late = 0;         ///< by how much that frame is after it, in [0, 1)
  };

  void take_commands(const Properties& newest, const Surroundings& surroundings);
  void schedule(Frame frame, const Stage& stage);
  void ring_in(Frame frame, const TravellingCue& cue, const Transport& transport,
               const Stage& stage);
  void execute(Frame frame, const Stage& stage);
  void start_voice(Frame frame, double late, const Stage& stage);
  Frame play_ticks(Frame from, Frame to, const Stage& stage, mixer::Output* bus);
  void note_played(Frame from, Frame end);
  void retire_voice();
  [[nodiscard]] bool is_under_way() const {
    return transport_.state == SourceState::playing || !cues_.empty();
  }
  [[nodiscard]] Passage passage() const;
  [[nodiscard]] bool is_placed() const { return manner_.routing == mixer::Routing::placed; }
  [[nodiscard]] mixer::VoiceMode manner_for(const sound::Playlist& playlist) const;

  History history_;
  Transport transport_;
  std::list<TravellingCue> cues_;
  bool fresh_cues_ = false;
  bool reset_wanted_ = false;
  bool delay_wanted_ = false;
  sound::Interpolation interpolation_ = sound::Interpolation::sinc;
  int spatialize_ = kIfMono;
  bool direct_channels_ = false;

  std::optional<mixer::Voice> voice_;
  mixer::VoiceMode manner_;  ///< of the voice
  SegmentPlanner planner_;
  std::vector<mixer::Voice> tails_;
  Frame sounded_until_ = -1;
  Frame quiet_from_ = 0;
};

}  // namespace earshot::al
