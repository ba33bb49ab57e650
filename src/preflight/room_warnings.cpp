// The check has two steps. First the tracks of the listener and the sources are searched for
// moments at which something could go wrong. Most scenes have none. Then the scene is played
// silently up to each such moment, to see whether a sound is really playing there.

#include "preflight/room_warnings.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "player/own_al.h"
#include "player/player.h"
#include "player/timeline.h"
#include "text/escape.h"

namespace earshot::preflight {
namespace {

/// A moment that deserves a warning if a sound is playing then.
struct Suspicion {
  enum class Cause {
    jump,        ///< a position jumps
    supersonic,  ///< a move that is faster than sound ends
    clamp,       ///< a source is so near that its direct sound is clamped
  };

  Frame frame;
  Cause cause;
  int object;  ///< a source's index, or Timelines::kListener
};

/// Tells the states of a scene's sources, from a run with no sound and no reflections. The run
/// begins only when the first state is asked for.
class PlayingSources {
 public:
  PlayingSources(const scene::Scene& scene, const Cancellation& cancellation)
      : scene_(scene), cancellation_(cancellation) {}

  /// `frame` must not be earlier than in the previous call.
  al::SourceState state_of(int source, Frame frame) {
    if (!player_) {
      openal_.emplace(scene_, mixer::Execution{.cancellation = &cancellation_},
                      propagation::Components{.early = false, .late = false});
      player_.emplace(scene_, *openal_);
    }
    player_->render(frame - player_->clock(), nullptr);
    return player_->state_of(source);
  }

 private:
  const scene::Scene& scene_;
  const Cancellation& cancellation_;
  std::optional<player::OwnAl> openal_;
  std::optional<player::Player> player_;
};

/// Collects the suspicions, and warns of the first one that is heard for each cause and object.
class PathCheck {
 public:
  PathCheck(const PreparedScene& prepared, const player::Timelines& timelines,
            scene::Diagnostics& diagnostics, const Cancellation& cancellation)
      : prepared_(prepared),
        scene_(prepared.scene),
        diagnostics_(diagnostics),
        cancellation_(cancellation),
        timelines_(timelines),
        listener_position_(timelines_.of(player::Timelines::kListener, al::Attribute::position)),
        listener_at_(timelines_.of(player::Timelines::kListener, al::Attribute::at)),
        listener_up_(timelines_.of(player::Timelines::kListener, al::Attribute::up)),
        playing_(scene_, cancellation) {}

  void check() {
    find_jumps(player::Timelines::kListener, {0, prepared_.frames});
    for (int source = 0; source < std::ssize(scene_.sources); ++source) {
      plays_.push_back(timelines_.plays_of(source));
      relatives_.push_back(timelines_.of(source, al::Attribute::relative));
      if (!scene_.sources[source].is_spatialised()) continue;
      const player::FrameSpan span = timelines_.span_of(source);
      find_jumps(source, {span.from, std::min(span.to, prepared_.frames)});
      if (scene_.space.room) find_clamps(source, {span.from, std::min(span.to, prepared_.frames)});
    }
    std::ranges::stable_sort(suspicions_, {}, &Suspicion::frame);
    std::set<std::pair<Suspicion::Cause, int>> reported;
    for (const Suspicion& suspicion : suspicions_) {
      if (reported.contains({suspicion.cause, suspicion.object}) || !is_heard(suspicion)) continue;
      reported.emplace(suspicion.cause, suspicion.object);
      suspicion.cause == Suspicion::Cause::clamp ? warn_of_clamp(suspicion)
                                                 : warn_of_jump(suspicion);
    }
  }

 private:
  void find_jumps(int object, const player::FrameSpan& span) {
    if (span.from >= span.to) return;
    const player::Timeline position = timelines_.of(object, al::Attribute::position);
    for (Frame frame = span.from; frame < span.to;) {
      const player::Timeline::Stretch stretch = position.stretch_at(frame);
      find_supersonic_moves(object, stretch.setting, {frame, std::min(stretch.end, span.to)});
      frame = stretch.end;
      if (frame < span.to && !is_same_place(stretch.setting.at(prepared_.seconds(frame)).value,
                                            position.value_at(frame)))
        suspicions_.push_back({frame, Suspicion::Cause::jump, object});
    }
  }

  /// Notes the end of each move that is faster than sound. The end is the time that the warning
  /// needs: a sound that plays on through it may keep wrong delays, while a sound that is started
  /// again there has the right ones.
  void find_supersonic_moves(int object, const al::Setting& trajectory,
                             const player::FrameSpan& span) {
    if (!trajectory.automation) return;
    const double sound_per_tick =
        scene_.world.initial(al::Attribute::speed_of_sound) * prepared_.seconds(mixer::kTick);
    Vec3 position = trajectory.at(prepared_.seconds(span.from)).value;
    bool was_supersonic = false;
    for (Frame frame = span.from; frame < span.to; frame += mixer::kTick) {
      cancellation_.throw_if_requested();
      const Vec3 next = trajectory.at(prepared_.seconds(frame + mixer::kTick)).value;
      const bool is_supersonic = length(next - std::exchange(position, next)) > sound_per_tick;
      const bool has_slowed = was_supersonic && !is_supersonic;
      const bool is_cut_off = is_supersonic && frame + mixer::kTick >= span.to;
      if (has_slowed || is_cut_off)
        suspicions_.push_back({frame, Suspicion::Cause::supersonic, object});
      was_supersonic = is_supersonic;
    }
  }

  /// Notes each frame at which the source comes near enough to be clamped, or is started that near.
  void find_clamps(int source, const player::FrameSpan& span) {
    constexpr Frame kStride = 8 * mixer::kTick;
    const player::Timeline position = timelines_.of(source, al::Attribute::position);
    const std::vector<Frame>& plays = plays_[source];
    bool was_clamped = false;
    for (Frame frame = span.from; frame < span.to;) {
      cancellation_.throw_if_requested();
      const bool is_clamped =
          defaults_clamp(scene_.sources[source], distance_to_ears(position, frame));
      if (is_clamped && (!was_clamped || std::ranges::binary_search(plays, frame)))
        suspicions_.push_back({frame, Suspicion::Cause::clamp, source});
      was_clamped = is_clamped;
      // Nothing can change before the next play, jump or event, unless something is moving.
      const auto play = std::ranges::upper_bound(plays, frame);
      Frame next = play != plays.end() ? *play : kNever;
      for (const player::Timeline* line :
           {&position, &listener_position_, &listener_at_, &listener_up_}) {
        const player::Timeline::Stretch stretch = line->stretch_at(frame);
        next = std::min({next, stretch.end, stretch.setting.automation ? frame + kStride : kNever});
      }
      frame = next;
    }
  }

  /// From a source's position to the listener, or to the nearest microphone.
  [[nodiscard]] double distance_to_ears(const player::Timeline& position, Frame frame) const {
    const Vec3 offset = position.value_at(frame) - listener_position_.value_at(frame);
    const spatial::OutputFormat& output = scene_.output.device;
    if (!output.has_microphones()) return length(offset);
    const Vec3 local =
        acoustics::basis_from(listener_at_.value_at(frame), listener_up_.value_at(frame))
            .to_local(offset);
    double nearest = std::numeric_limits<double>::infinity();
    for (const spatial::Microphone& microphone : output.microphones)
      nearest = std::min(nearest, length(local - microphone.position));
    return nearest;
  }

  /// Whether the default distance model or the default `max_gain` keeps the source from getting
  /// louder as it comes nearer than `distance`. A model or `max_gain` that the scene names is taken
  /// as meant.
  [[nodiscard]] bool defaults_clamp(const scene::Source& source, double distance) const {
    const acoustics::Attenuation attenuation = scene_.attenuation_of(source);
    const acoustics::Rolloff& rolloff = attenuation.rolloff;
    if (attenuation.curve != nullptr || rolloff.factor == 0 || rolloff.reference_distance == 0 ||
        distance > rolloff.reference_distance)
      return false;
    if (source.settings.model == nullptr && scene_.world.model == nullptr) return true;
    if (breaks_default_model(source, distance)) return true;
    const double gain = attenuation.gain_at(distance);
    // A source that is just at the limit, as at 10 cm, must not pass it by rounding.
    const double rounding = source.settings.has_default_max_gain ? 1.001 : 1;
    return !source.settings.names(al::Attribute::max_gain) && gain > 1 &&
           gain * source.settings.initial(al::Attribute::gain) >
               source.settings.initial(al::Attribute::max_gain) * rounding;
  }

  /// Whether the source has the default model `inverse`, and is at or within its pole. The gain is
  /// infinite there, and 1 from there to the listener. With a rolloff of 1, the pole is at 0.
  [[nodiscard]] bool breaks_default_model(const scene::Source& source, double distance) const {
    if (!source.settings.has_default_model) return false;
    const acoustics::Rolloff rolloff = scene_.attenuation_of(source).rolloff;
    return distance <= rolloff.reference_distance * (1 - 1 / rolloff.factor);
  }

  /// A time in a track and the same time in a `start` may round to different frames, so frames
  /// within a tick (64 frames) of each other count as one moment.
  [[nodiscard]] static bool has_frame_near(const std::vector<Frame>& frames, Frame frame) {
    const auto found = std::ranges::lower_bound(frames, frame - mixer::kTick);
    return found != frames.end() && *found <= frame + mixer::kTick;
  }

  /// Whether the suspicion bears on a sound that is really playing at its frame.
  bool is_heard(const Suspicion& suspicion) {
    const auto is_heard_on = [&](int source) {
      const Frame frame = suspicion.frame;
      if (!scene_.sources[source].is_spatialised() || relatives_[source].value_at(frame).x != 0)
        return false;
      // A sound that starts at this moment gets the right delays, but can still be clamped.
      if (has_frame_near(plays_[source], frame)) return suspicion.cause == Suspicion::Cause::clamp;
      const al::SourceState state = playing_.state_of(source, frame + mixer::kTick);
      // Pausing at the jump does not avoid the fault. A pause reaches the listener along each path
      // with the delay of the new position, while the sound on that path may still have the old
      // delay. So each path stops at a different frame of the sound, and a later play resumes it
      // from there.
      if (state == al::SourceState::paused && suspicion.cause != Suspicion::Cause::clamp)
        return plays_[source].back() > frame &&
               has_frame_near(timelines_.frames_of(scene::Event::Action::pause, source), frame);
      return state == al::SourceState::playing;
    };
    if (suspicion.object != player::Timelines::kListener) return is_heard_on(suspicion.object);
    for (int source = 0; source < std::ssize(scene_.sources); ++source) {
      if (is_heard_on(source)) return true;
    }
    return false;
  }

  void warn_of_jump(const Suspicion& jump) {
    const bool is_listener = jump.object == player::Timelines::kListener;
    const bool is_step = jump.cause == Suspicion::Cause::jump;
    diagnostics_.warn(
        is_listener ? scene_.space.location : scene_.sources[jump.object].location,
        fmt::format(
            "{} {} {:.3f} s, and a sound that plays through that {} {}; use a {} track, or start "
            "the sound again at that time",
            is_listener ? "the listener" : text::backticked(scene_.sources[jump.object].name),
            is_step ? "jumps at" : "outruns sound until", prepared_.seconds(jump.frame),
            is_step ? "keeps the old delays" : "can get wrong delays",
            scene_.space.room ? "of its reflections" : "between the microphones",
            is_step ? "smooth" : "slower"));
  }

  void warn_of_clamp(const Suspicion& clamp) {
    const scene::Source& source = scene_.sources[clamp.object];
    const std::string_view ears =
        scene_.output.device.has_microphones() ? "a microphone" : "the listener";
    const player::Timeline position = timelines_.of(clamp.object, al::Attribute::position);
    if (breaks_default_model(source, distance_to_ears(position, clamp.frame))) {
      return diagnostics_.warn(
          source.location,
          fmt::format("{} is so near to {} at {:.3f} s that the default model, `inverse`, breaks "
                      R"(down; move it away, or give it "distance_model": "inverse_clamped")",
                      text::backticked(source.name), ears, prepared_.seconds(clamp.frame)));
    }
    if (source.settings.has_default_max_gain) {
      return diagnostics_.warn(
          source.location,
          fmt::format(
              "{} is so near to {} at {:.3f} s that the default `max_gain` of {} holds down its "
              "direct sound; move it away, or raise `max_gain`",
              text::backticked(source.name), ears, prepared_.seconds(clamp.frame),
              source.settings.initial(al::Attribute::max_gain)));
    }
    diagnostics_.warn(
        source.location,
        fmt::format(
            "{} is within its `reference_distance` of {:.4g} from {} at {:.3f} s, where its direct "
            "sound is clamped and gets no louder against its reflections; give it "
            R"("distance_model": "inverse" and "max_gain": 10)",
            text::backticked(source.name),
            source.settings.initial(al::Attribute::reference_distance), ears,
            prepared_.seconds(clamp.frame)));
  }

  const PreparedScene& prepared_;
  const scene::Scene& scene_;
  scene::Diagnostics& diagnostics_;
  const Cancellation& cancellation_;
  const player::Timelines& timelines_;
  const player::Timeline listener_position_;
  const player::Timeline listener_at_;
  const player::Timeline listener_up_;
  std::vector<std::vector<Frame>> plays_;    ///< of each source
  std::vector<player::Timeline> relatives_;  ///< whether each source is relative
  std::vector<Suspicion> suspicions_;
  PlayingSources playing_;
};

}  // namespace

void warn_of_inconsistent_paths(const PreparedScene& prepared, const player::Timelines& timelines,
                                scene::Diagnostics& diagnostics, const Cancellation& cancellation) {
  const std::vector<spatial::Microphone>& microphones = prepared.scene.output.device.microphones;
  const bool are_spaced = std::ranges::any_of(microphones, [&](const spatial::Microphone& each) {
    return each.position != microphones.front().position;
  });
  if (prepared.scene.space.room || are_spaced)
    PathCheck(prepared, timelines, diagnostics, cancellation).check();
}

}  // namespace earshot::preflight
