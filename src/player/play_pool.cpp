#include "player/play_pool.h"

#include <utility>

namespace earshot::player {
namespace {

/// The default of both the pitch and the gain.
const tracks::Track& track_of_one() {
  static const tracks::Track kOne(1.0);
  return kOne;
}

}  // namespace

PlayPool::PlayPool(const scene::Source& source, std::span<const al::SourceName> names,
                   AlImplementation& openal, ClipBuffers& buffers, TrackFollower& tracks)
    : source_(source),
      openal_(openal),
      buffers_(buffers),
      tracks_(tracks),
      draws_(source),
      latest_(names.size() - 1),
      pitch_(&track_of_one()),
      gain_(&track_of_one()),
      clips_(&source.clips),
      waiting_offset_(source.settings.offset) {
  for (const al::SourceName name : names) members_.push_back({name, {&source.clips.front()}});
  // All buffers are created now and not during the render, because filling a buffer takes time on
  // another OpenAL library, and can fail there.
  for (const scene::Clip* clip : source.all_clips()) buffers_.of(*clip, source);
}

void PlayPool::start(Frame now) {
  take_change_early(now);
  play(now);
}

void PlayPool::command(al::Transition command, Frame now) {
  switch (command) {
    case al::Transition::play: return play(now);
    case al::Transition::pause: return pause();
    case al::Transition::stop: return halt(command, al::SourceState::stopped);
    case al::Transition::rewind: return halt(command, al::SourceState::initial);
  }
}

void PlayPool::play(Frame now) {
  if (!std::exchange(is_paused_, false)) {
    latest_ = (latest_ + 1) % members_.size();
    return begin_play(members_[latest_], now);
  }
  for (Member& member : members_) {
    if (member.state != al::SourceState::paused) continue;
    openal_.command(al::Transition::play, member.name);
    member.state = al::SourceState::playing;
  }
}

// With distance delay all of these calls travel to the listener, behind any earlier sound of the AL
// source that is still on its way.
void PlayPool::begin_play(Member& member, Frame now) {
  if (member.state == al::SourceState::playing) openal_.command(al::Transition::stop, member.name);
  const Draw before = std::exchange(member.draw, draws_.next(*clips_));
  const Draw& draw = member.draw;
  member.clips.add(now, draw.clip);
  // Equal samples under two names need other buffers if only one name is muted.
  if (*draw.clip != *before.clip || (!source_.muted_sounds.empty() && draw.clip != before.clip))
    openal_.set_queue(member.name, buffers_.of(*draw.clip, source_));
  if (draw.pitch != before.pitch)
    tracks_.follow(member.name, al::Attribute::pitch, *pitch_, now, draw.pitch);
  if (draw.gain != before.gain)
    tracks_.follow(member.name, al::Attribute::gain, *gain_, now, draw.gain);
  if (const auto offset = std::exchange(waiting_offset_, std::nullopt))
    openal_.seek(member.name, *offset);
  openal_.command(al::Transition::play, member.name);
  member.state = al::SourceState::playing;
  is_sound_unplayed_ = false;
}

void PlayPool::pause() {
  for (Member& member : members_) {
    if (openal_.state(member.name) != al::SourceState::playing) continue;
    openal_.command(al::Transition::pause, member.name);
    member.state = al::SourceState::paused;
    is_paused_ = true;
  }
}

void PlayPool::halt(al::Transition command, al::SourceState state) {
  for (Member& member : members_) {
    if (member.state == al::SourceState::initial || member.state == state) continue;
    openal_.command(command, member.name);
    member.state = state;
  }
  is_paused_ = false;
  waiting_offset_.reset();
}

void PlayPool::follow_tracks(const scene::Settings& settings, Frame now) {
  for (const auto& [attribute, track] : settings.assignments) {
    const bool is_pitch = attribute == al::Attribute::pitch;
    const bool is_gain = attribute == al::Attribute::gain;
    if (is_pitch) pitch_ = &track;
    if (is_gain) gain_ = &track;
    for (const Member& member : members_) {
      const double factor = is_pitch ? member.draw.pitch : is_gain ? member.draw.gain : 1;
      tracks_.follow(member.name, attribute, track, now, factor);
    }
  }
}

void PlayPool::seek(double seconds, Frame now) {
  take_change_early(now);
  const al::SourceState state =
      is_sound_unplayed_ ? al::SourceState::initial : openal_.state(latest());
  if (state == al::SourceState::playing || state == al::SourceState::paused) {
    openal_.seek(latest(), seconds);
  } else {
    waiting_offset_ = seconds;
  }
}

void PlayPool::change_sound() {
  ++changes_due_;
  // `take_change_early` may have applied this event's change already.
  if (changes_taken_ < changes_due_) take_next_change();
}

void PlayPool::take_next_change() {
  clips_ = &source_.sound_changes[changes_taken_++].clips;
  is_sound_unplayed_ = true;
  waiting_offset_.reset();  // it was an offset into the old sound
}

/// A start or an offset at the frame of a new sound is meant for that sound, though it may act
/// before the event that sets the sound. So this applies the first change of sound at `now`, unless
/// that has been applied already.
void PlayPool::take_change_early(Frame now) {
  const auto is_now = [&](std::size_t index) {
    return index < source_.sound_changes.size() && source_.sound_changes[index].frame == now;
  };
  if (is_now(changes_taken_) && (changes_taken_ == 0 || !is_now(changes_taken_ - 1)))
    take_next_change();
}

}  // namespace earshot::player
