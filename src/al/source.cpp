#include "al/source.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace earshot::al {

void Source::set(Frame now, Attribute attribute, const Setting& setting) {
  properties_.set(attribute, setting);
  if (attribute == Attribute::looping) {
    playback_.cue(now, {.kind = Cue::Kind::loop, .looping = setting.value.x != 0});
  } else {
    playback_.change(now, attribute, setting);
  }
}

bool Source::hold(Attribute attribute, const Setting& setting) {
  properties_.set(attribute, setting);
  return std::exchange(held_, held_ | 1U << static_cast<int>(attribute)) == 0;
}

void Source::release_held(Frame now) {
  for (; held_ != 0; held_ &= held_ - 1) {
    const auto attribute = static_cast<Attribute>(std::countr_zero(held_));
    playback_.change(now, attribute, properties_.value(attribute));
  }
}

Error Source::set_buffer(Frame now, Buffer* buffer) {
  const Transport transport = playback_.commanded(now);
  if (transport.is_active()) return Error::invalid_operation;
  if (transport.next_offset) command(now, Transition::stop);
  queue_.clear();
  type_ = buffer != nullptr ? SourceType::static_buffer : SourceType::undetermined;
  if (buffer != nullptr && queue_.append({&buffer, 1}))
    queue_.playlist()->set_loop(buffer->loop[0], buffer->loop[1]);
  return Error::none;
}

Error Source::queue(Frame now, std::span<Buffer* const> buffers) {
  if (buffers.empty()) return Error::none;
  if (!playback_.commanded(now).is_active()) queue_.detach();
  if (!queue_.append(buffers)) return Error::invalid_value;
  type_ = SourceType::streaming;
  return Error::none;
}

Error Source::unqueue(Frame now, std::span<BufferName> names) {
  if (names.empty()) return Error::none;
  const Transport transport = playback_.commanded(now);
  if (std::ssize(names) > processed(transport)) return Error::invalid_value;
  Frame needed_from = kNever;
  if (transport.is_active()) {
    const sound::Playlist& playlist = *queue_.playlist();
    needed_from = playback_.heard_offset(now, playlist).value_or(0) - dsp::SincBank::kMaxTaps;
  } else {
    queue_.detach();
  }
  queue_.remove(names, needed_from);
  return type_ == SourceType::static_buffer ? set_buffer(now, nullptr) : Error::none;
}

void Source::command(Frame now, Transition command) {
  switch (command) {
    case Transition::play: {
      const bool has_sound = queue_.playlist()->length() > 0;
      return playback_.cue(now, {Cue::Kind::play, has_sound ? queue_.playlist() : nullptr});
    }
    case Transition::pause: return playback_.cue(now, {Cue::Kind::pause});
    case Transition::stop: return playback_.cue(now, {Cue::Kind::stop});
    case Transition::rewind: return playback_.cue(now, {Cue::Kind::rewind});
  }
}

Error Source::seek(Frame now, OffsetUnit unit, double offset) {
  const std::optional<BufferFormat> format = queue_.format();
  if (!(offset >= 0 && offset <= kAny)) return Error::invalid_value;
  // Programs set an offset of 0 on sources with no buffer yet, and mean no harm.
  if (!format) return offset == 0 ? Error::none : Error::invalid_value;
  double frames = std::floor(offset);
  if (unit == OffsetUnit::seconds) frames = std::round(offset * format->rate);
  if (unit == OffsetUnit::bytes) frames = std::floor(offset / format->frame_bytes());
  const sound::Playlist& playlist = *queue_.playlist();
  if (frames >= static_cast<double>(playlist.length())) return Error::invalid_value;
  playback_.cue(now,
                {.kind = Cue::Kind::seek, .offset = playlist.begin() + static_cast<Frame>(frames)});
  return Error::none;
}

void Source::abandon(Frame now) {
  command(now, Transition::stop);
  queue_.clear();
}

int Source::processed(const Transport& transport) const {
  if (transport.state == SourceState::stopped) return queue_.size();
  // A loop will need every buffer again.
  if (transport.state == SourceState::initial || transport.looping) return 0;
  return queue_.count_before(transport.position.reached());
}

SourceStatus Source::status(Frame now) const {
  const Transport transport = playback_.commanded(now);
  SourceStatus status{transport.state, type_, {}, queue_.size(), processed(transport)};
  int current = transport.state == SourceState::stopped ? queue_.size() - 1 : 0;
  const std::optional<BufferFormat> format = queue_.format();
  if (transport.is_active() && format) {
    const Frame reached = transport.position.reached();
    current = std::min(queue_.count_before(reached), queue_.size() - 1);
    status.sample_offset = std::max<Frame>(0, reached - queue_.playlist()->begin());
    status.byte_offset = status.sample_offset * format->frame_bytes();
    status.second_offset = static_cast<double>(status.sample_offset) / format->rate;
  }
  status.buffer = queue_.name_at(current);
  return status;
}

}  // namespace earshot::al
