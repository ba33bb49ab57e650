#include "al/playback.h"

#include <algorithm>
#include <utility>

#include "acoustics/travel_time.h"

namespace earshot::al {
namespace {

using Effect = Transport::Effect;

bool begins_sound(Effect effect) { return effect == Effect::start || effect == Effect::join; }

/// Frames that sound sent from `origin` at `sent` takes to reach the listener, who may be moving.
double travel_frames(Frame sent, const Vec3& origin, bool relative,
                     const Surroundings& surroundings) {
  acoustics::TravelSolver solver(1, surroundings.world.number(Attribute::speed_of_sound));
  Vec3Series known;
  known.set(0, origin);
  MotionSeries ear;
  do {
    ear.set(0, relative ? Motion{}
                        : surroundings.listener.path_at(surroundings.seconds(sent) +
                                                        solver.seconds()[0]));
  } while (!solver.refine(ear, known, false));
  return solver.seconds()[0] * surroundings.rate();
}

/// Whether the listener is inside the sphere that such sound has filled by `frame`.
bool has_reached(Frame sent, const Vec3& origin, bool relative, Frame frame,
                 const Surroundings& surroundings) {
  const Vec3 ear =
      relative ? Vec3{} : surroundings.listener.path_at(surroundings.seconds(frame)).value;
  const double speed = surroundings.world.number(Attribute::speed_of_sound);
  return acoustics::travel_time(length(ear - origin), speed) <= surroundings.seconds(frame - sent);
}

}  // namespace

void Playback::change(Frame frame, Attribute attribute, const Setting& setting) {
  history_.record(frame, attribute, setting);
  if (!is_under_way()) history_.arrive_until(frame);
}

void Playback::cue(Frame frame, Cue cue) {
  if (!is_under_way() && cue.kind != Cue::Kind::play) {
    transport_.apply(cue);
    return;
  }
  cues_.push_back({std::move(cue), frame});
  fresh_cues_ = true;
}

void Playback::drop_voices(Frame frame) {
  if (voice_) transport_.position = voice_->position_at(frame);
  voice_.reset();
  tails_.clear();
}

mixer::VoiceMode Playback::manner_for(const sound::Playlist& playlist) const {
  const bool mono = playlist.channels().count == 1;
  if (direct_channels_ && !mono) return {interpolation_, mixer::Routing::direct};
  const bool placed = spatialize_ == kIfMono ? mono : spatialize_ != 0;
  return {interpolation_, placed ? mixer::Routing::placed : mixer::Routing::folded};
}

Transport Playback::commanded(Frame frame) const {
  Transport transport = transport_;
  if (voice_) transport.position = voice_->position_at(frame);
  for (const TravellingCue& travelling : cues_) transport.apply(travelling.cue);
  return transport;
}

std::optional<Frame> Playback::heard_offset(Frame frame, const sound::Playlist& playlist) const {
  if (transport_.playlist.get() != &playlist) return std::nullopt;
  return (voice_ ? voice_->position_at(frame) : transport_.position).reached();
}

void Playback::render(Frame from, Frame to, const Properties& newest, const Stage& stage,
                      mixer::Output* bus) {
  take_commands(newest, stage.surroundings);
  if (voice_ && manner_ != manner_for(*transport_.playlist)) {
    transport_.position = voice_->position_at(from);
    voice_->fade_out(from);
    retire_voice();
  }
  if (!voice_ && transport_.state == SourceState::playing) {
    start_voice(from, 0, stage);
    voice_->fade_in();
  }
  for (Frame frame = from; frame < to && (voice_ || !cues_.empty());) {
    Frame until = std::min(to, next_tick(frame));
    if (!cues_.empty()) {
      // Only at frames that do not depend on where the caller splits its calls.
      if (std::exchange(fresh_cues_, false) || frame % kTick == 0) schedule(frame, stage);
      execute(frame, stage);
      if (!cues_.empty()) until = std::min(until, cues_.front().arrival);
    }
    if (voice_ && frame == voice_->segment_end()) {
      // With nothing on its way, whole ticks are planned many at a time.
      const bool steady = frame % kTick == 0 && cues_.empty();
      until = play_ticks(frame, steady ? to : until, stage, bus);
    } else if (voice_) {
      note_played(frame, voice_->play(frame, until, bus));
    }
    frame = until;
  }
  for (mixer::Voice& tail : tails_) tail.play_tail(from, to, bus);
  std::erase_if(tails_, [to](const mixer::Voice& tail) { return tail.tail_end() <= to; });
}

/// Acts on what needs all commands of a frame to be in, whatever their order was.
void Playback::take_commands(const Properties& newest, const Surroundings& surroundings) {
  const bool switched =
      std::exchange(delay_wanted_, surroundings.delays(newest)) != surroundings.delays(newest);
  const bool reset = std::exchange(reset_wanted_, false) || switched;
  if (reset) history_.forget_path();
  interpolation_ = static_cast<sound::Interpolation>(newest.number(Attribute::resampler));
  spatialize_ = static_cast<int>(newest.number(Attribute::spatialize));
  direct_channels_ = newest.flag(Attribute::direct_channels);
  for (auto cue = cues_.rbegin(); cue != cues_.rend() && (reset || !cue->origin); ++cue) {
    cue->origin = newest.path_at(surroundings.seconds(cue->sent)).value;
    cue->relative = newest.flag(Attribute::relative);
  }
}

/// Fixes the arrival of the cues that are about to arrive, early enough for a start to ring in.
void Playback::schedule(Frame frame, const Stage& stage) {
  const Surroundings& surroundings = stage.surroundings;
  const Frame horizon = next_tick(frame) + mixer::kMaxRingFrames;
  Transport ahead = transport_;
  Effect effect = Effect::none;
  Frame earliest = frame;
  for (auto cue = cues_.begin(); cue != cues_.end(); ++cue) {
    const auto& playlist = cue->cue.playlist ? cue->cue.playlist : ahead.playlist;
    const bool travels =
        delay_wanted_ &&
        (playlist ? manner_for(*playlist).routing == mixer::Routing::placed : is_placed());
    const bool fresh = cue->arrival == kNever;
    if (fresh && travels) {
      const Vec3 origin = cue->origin.value_or(Vec3{});
      if (!has_reached(cue->sent, origin, cue->relative, horizon, surroundings)) return;
      const double travel = travel_frames(cue->sent, origin, cue->relative, surroundings);
      const Frame whole = whole_delay(travel);
      const double late = static_cast<double>(whole) - travel;
      cue->arrival = std::max(std::min(cue->sent + whole, horizon), earliest);
      cue->late = late > kDelayRounding ? late : 0;
    } else if (fresh) {
      cue->arrival = earliest;
    }
    earliest = cue->arrival;
    if (const Effect next = ahead.apply(cue->cue); next != Effect::none) effect = next;
    const auto following = std::next(cue);
    if (following != cues_.end() && following->sent == cue->sent) continue;
    if (std::exchange(effect, Effect::none) == Effect::start && fresh && cue->arrival > frame) {
      ring_in(frame, *cue, ahead, stage);
    }
  }
}

/// A sound that arrives between two frames is band-limited only with the ringing before it.
void Playback::ring_in(Frame frame, const TravellingCue& cue, const Transport& transport,
                       const Stage& stage) {
  const Surroundings& surroundings = stage.surroundings;
  const mixer::VoiceMode mode = manner_for(*transport.playlist);
  if (mode.routing != mixer::Routing::placed) return;
  HeardSeries heard;
  history_.as_of(cue.sent).hear(surroundings.pose_at(cue.arrival), Passage::delayed, surroundings,
                                heard);
  const mixer::Target target = SegmentPlanner().start(
      heard, static_cast<double>(transport.playlist->rate()) / surroundings.rate());
  tails_.emplace_back(sound::Cursor{transport.playlist, transport.looping},
                      transport.position.advanced(cue.late * target.step), mode, stage.panner,
                      cue.arrival, target, std::pmr::new_delete_resource());
  tails_.back().ring_in(frame);
}

/// Carries out the cues that arrive at `frame`.
void Playback::execute(Frame frame, const Stage& stage) {
  std::optional<TravellingCue> starter;
  bool fades_in = false;
  for (; !cues_.empty() && cues_.front().arrival <= frame; cues_.pop_front()) {
    const TravellingCue& cue = cues_.front();
    if (voice_) {
      transport_.position = voice_->position_at(frame).advanced(-cue.late * voice_->step_at(frame));
    }
    const Effect effect = transport_.apply(cue.cue);
    if (effect != Effect::none) {
      if (voice_) {
        voice_->fade_out(frame);
        quiet_from_ = voice_->segment_end();
        retire_voice();
      }
      starter = begins_sound(effect) ? std::optional(cue) : std::nullopt;
      fades_in = effect == Effect::join;
    }
    if (voice_) {
      voice_->set_looping(frame, transport_.looping);
    } else {
      history_.arrive_until(cue.sent);
    }
  }
  if (!starter) return;
  start_voice(frame, starter->late, stage);
  if (fades_in) voice_->fade_in();
}

Passage Playback::passage() const {
  if (!is_placed()) return Passage::unplaced;
  return delay_wanted_ ? Passage::delayed : Passage::instant;
}

void Playback::start_voice(Frame frame, double late, const Stage& stage) {
  const Surroundings& surroundings = stage.surroundings;
  manner_ = manner_for(*transport_.playlist);
  HeardSeries heard;
  history_.hear(surroundings.pose_at(frame), passage(), surroundings, heard);
  history_.take_jump(surroundings);
  const mixer::Target target =
      planner_.start(heard, static_cast<double>(transport_.playlist->rate()) / surroundings.rate());
  voice_.emplace(sound::Cursor{transport_.playlist, transport_.looping},
                 transport_.position.advanced(late * target.step), manner_, stage.panner, frame,
                 target, std::pmr::new_delete_resource());
}

/// Aims the voice at what will be heard at the ends of the ticks in [from, to), and plays them.
/// Returns how far it went, which is one tick while changes are on their way.
Frame Playback::play_ticks(Frame from, Frame to, const Stage& stage, mixer::Output* bus) {
  const Surroundings& surroundings = stage.surroundings;
  const Frame first_end = next_tick(from);
  if (history_.has_changes()) history_.catch_up(from, passage(), surroundings);
  if (history_.has_changes()) to = std::min(to, first_end);
  const auto count = static_cast<int>((next_tick(to - 1) - first_end) / kTick + 1);
  Poses spare;
  const Poses& listener = surroundings.poses_at_ticks(first_end, count, spare);
  HeardSeries heard;
  history_.hear(listener, passage(), surroundings, heard);
  mixer::Segments segments(count, static_cast<int>(first_end - from), heard.gain, heard.direction);
  planner_.plan(heard, listener, passage() == Passage::delayed ? &history_ : nullptr, surroundings,
                segments);
  note_played(from, voice_->play(segments, to, bus));
  return to;
}

void Playback::note_played(Frame from, Frame end) {
  if (end > from) sounded_until_ = end;
  if (!voice_->ended_at(end)) return;
  quiet_from_ = std::max(quiet_from_, end);
  voice_->ring_out(end);
  retire_voice();
  transport_.halt(SourceState::stopped);
  history_.arrive_until(cues_.empty() ? kNever : cues_.front().sent);
}

void Playback::retire_voice() {
  tails_.push_back(std::move(*voice_));
  voice_.reset();
}

std::optional<Heard> Playback::observe(Frame frame, const Surroundings& surroundings) const {
  if (sounded_until_ != frame + 1) return std::nullopt;
  const Poses listener = surroundings.pose_at(frame);
  HeardSeries heard;
  history_.as_of(-1).hear(listener, passage(), surroundings, heard);
  if (history_.has_changes()) {
    history_.as_of(frame - whole_delay(heard.delay[0] * surroundings.rate()))
        .hear(listener, passage(), surroundings, heard);
  }
  return heard[0];
}

}  // namespace earshot::al
