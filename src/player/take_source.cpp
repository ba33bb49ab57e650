// A call packs its arguments into `detail`, `flag` and `value`; scene::Call::Kind says what they
// mean for each kind.

#include "player/take_source.h"

#include <algorithm>
#include <utility>

#include "player/muted_sound.h"

namespace earshot::player {

using scene::Call;

void TakeSource::replay(const Call& call) {
  switch (call.kind) {
    case Call::Kind::create: return create();
    case Call::Kind::remove:
      needs_following_ = false;
      return openal_->delete_source(std::exchange(name_, {}));
    case Call::Kind::reset_delay: return openal_->reset_delay(name_);
    case Call::Kind::sound:
    case Call::Kind::joined_sound: return gathered_.push_back(call);
    case Call::Kind::queue: return change_queue(call);
    case Call::Kind::transport: return control(call);
    case Call::Kind::begin_sound: return begin_sound(call);
    default: return;
  }
}

void TakeSource::create() {
  name_ = openal_->create_source({});
  queue_ = {};
  unqueued_ = 0;
  is_muted_buffer_ = false;
  tuned_for_ = scene::kNoSound;
  program_values_.clear();
  for (const auto& [attribute, track] : source_->settings.assignments)
    openal_->set_source(name_, attribute, track.piece_at(0).setting);
}

void TakeSource::set(al::Attribute attribute, const al::Setting& setting) {
  program_values_.insert_or_assign(attribute, setting);
  if (scene::override_of(*source_, find(tuned_for_), attribute) == nullptr)
    openal_->set_source(name_, attribute, setting);
}

void TakeSource::change_queue(const Call& call) {
  using Kind = al::QueueChange::Kind;
  const auto kind = static_cast<Kind>(call.detail);
  const auto x_frames = static_cast<Frame>(call.value.x);
  const auto y_frames = static_cast<Frame>(call.value.y);
  if (kind == Kind::replace) {
    queue_ = {};
    unqueued_ = 0;
  } else if (kind == Kind::remove) {
    queue_.remove_front(x_frames);
    unqueued_ += x_frames;
  }
  std::vector<inputs::Sound> sounds;
  for (const Call& named : std::exchange(gathered_, {})) {
    const inputs::Sound samples = scene_->calls->sound(named);
    if (!samples) continue;
    std::vector<scene::SoundSpan> spans = scene_->calls->spans(named);
    for (scene::SoundSpan& span : spans) {
      // What is written over a sound becomes a part of that sound.
      if (kind == Kind::overwrite) span.sound = queue_.sound_at(x_frames);
      if (kind != Kind::overwrite) queue_.append(span);
    }
    sounds.push_back(with_mutes(samples, spans, *source_));
  }
  is_muted_buffer_ = kind == Kind::replace && !source_->is_stream && !queue_.has_several_sounds() &&
                     source_->mutes(queue_.last_sound());
  openal_->replay(name_, {.kind = kind,
                          .sounds = std::move(sounds),
                          .loop = {x_frames, y_frames},
                          .frames = x_frames,
                          .kept = y_frames,
                          .still_played = call.flag});
  if (call.flag) note_queue();
}

void TakeSource::control(const Call& call) {
  using Kind = al::TransportCommand::Kind;
  auto kind = static_cast<Kind>(call.detail);
  const auto frames = static_cast<Frame>(call.value.x);
  // Most of what a pooled source plays is muted in one sound's stem. Not playing that silence makes
  // all the stems together cost about as much as the mix.
  if (is_muted_buffer_ && kind == Kind::seek) return;
  if (is_muted_buffer_ && kind == Kind::play) kind = Kind::stop;
  openal_->replay(
      name_, {.kind = kind, .was_playing = call.flag, .offset = kind == Kind::seek ? frames : 0},
      /*not_before=*/kind == Kind::play ? frames : 0);
  if (kind == Kind::play || kind == Kind::seek) note_queue();
}

void TakeSource::begin_sound(const Call& call) {
  const auto sound = static_cast<int>(call.value.x);
  // With `flag`, the call only tells that a stream has moved on. `follow_queue` knows that sooner.
  call.flag ? history_.replace_latest(sound) : history_.add(call.frame, sound);
  if (!call.flag || !needs_following_) tune_for(sound);
}

void TakeSource::tune_for(int sound) {
  const scene::Sound* before = find(std::exchange(tuned_for_, sound));
  const scene::Sound* next = find(sound);
  if (before == next) return;
  for (const scene::Sound* either : {before, next}) {
    if (either == nullptr) continue;
    for (const scene::Assignment& assignment : either->settings.assignments) {
      const al::Attribute attribute = assignment.attribute;
      const tracks::Track* track = scene::override_of(*source_, next, attribute);
      const auto own = program_values_.find(attribute);
      openal_->set_source(name_, attribute,
                          track != nullptr               ? track->piece_at(0).setting
                          : own != program_values_.end() ? own->second
                                                         : al::info(attribute).initial);
    }
  }
}

void TakeSource::note_queue() {
  const auto has_set = [this](const scene::SoundSpan& span) {
    return !scene_->sounds[span.sound].settings.assignments.empty();
  };
  needs_following_ = needs_following_ ||
                     (queue_.has_several_sounds() && std::ranges::any_of(queue_.spans(), has_set));
  if (needs_following_) follow_queue();
}

void TakeSource::follow_queue() {
  const std::optional<Frame> offset = openal_->sample_offset(name_);
  needs_following_ = offset && queue_.has_several_sounds();
  if (!offset || queue_.last_sound() == scene::kNoSound) return;
  // The offset is that of what the listener hears. A new value travels as sound does, so it must be
  // that of what leaves the source now.
  double frames_in_flight = 0;
  for (const propagation::Observation& seen : openal_->observe()) {
    if (seen.source == name_)
      frames_in_flight = seen.heard.delay * seen.heard.pitch * find(queue_.last_sound())->rate;
  }
  const double most = al::QueueChange::kAllKept;
  tune_for(queue_.sound_at(*offset + static_cast<Frame>(std::min(frames_in_flight, most))));
}

int TakeSource::sound_at(Frame emission, std::optional<Frame> playlist_frame) const {
  const int begun = history_.at(emission);
  if (begun == scene::kNoSound) return history_.latest();
  if (begun != history_.latest() || !queue_.has_several_sounds()) return begun;
  if (playlist_frame) return queue_.sound_at(*playlist_frame - unqueued_);
  return queue_.sound_before(openal_->sample_offset(name_));
}

}  // namespace earshot::player
