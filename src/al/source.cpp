#include "al/source.h"

#include <algorithm>

#include <cmath>
#include <utility>

namespace earshot::al {

Source::Source(Outbox& outbox, ContextName context, SourceName name)
    : outbox_(&outbox), context_(context), name_(name), view_(outbox.is_concurrent()) {
  outbox.post(context, name, CreateSource{view_.progress()});
}

Source::~Source() {
  outbox_->retire(std::move(played_));
  outbox_->retire(view_.progress());
}

void Source::set(Attribute attribute, const Setting& setting) {
  properties_.set(attribute, setting);
  if (attribute == Attribute::looping) {
    control({.kind = TransportCommand::Kind::loop, .looping = setting.value.x != 0});
  } else {
    outbox_->post(context_, name_, SetSource{attribute, setting});
  }
}

void Source::control(const TransportCommand& command,
                     std::shared_ptr<const sound::Playlist> playlist) {
  transport();
  view_.apply(command, queue_.playlist().begin());
  outbox_->post(context_, name_, ControlSource{command, std::move(playlist)});
}

/// After a change to the queue. Sound that has been stopped keeps the playlist that it had.
void Source::pass_on_playlist(bool still_played) {
  if (!played_) return;
  if (!still_played) return outbox_->retire(std::move(played_));
  outbox_->post(context_, name_,
                ReplacePlaylist{played_, std::make_shared<sound::Playlist>(queue_.playlist())});
}

Error Source::set_buffer(Buffer* buffer) {
  const Transport now = transport();
  if (now.is_active()) return Error::invalid_operation;
  if (now.next_offset) command(Transition::stop);
  queue_.assign(buffer);
  pass_on_playlist(false);
  type_ = buffer != nullptr ? SourceType::static_buffer : SourceType::undetermined;
  return Error::none;
}

Error Source::queue(std::span<Buffer* const> buffers) {
  if (buffers.empty()) return Error::none;
  const bool active = transport().is_active();
  const sound::Playlist& playlist = queue_.playlist();
  const std::pair before{playlist.rate(), playlist.channels()};
  if (!queue_.append(buffers)) return Error::invalid_value;
  pass_on_playlist(active && before == std::pair{playlist.rate(), playlist.channels()});
  type_ = SourceType::streaming;
  return Error::none;
}

Error Source::unqueue(std::span<BufferName> names) {
  if (names.empty()) return Error::none;
  const Transport now = transport();
  if (std::ssize(names) > processed(now)) return Error::invalid_value;
  queue_.remove(names,
                now.is_active() ? view_.heard_of(played_.get()) - dsp::SincBank::kMaxTaps : kNever);
  pass_on_playlist(now.is_active());
  return is_static() ? set_buffer(nullptr) : Error::none;
}

void Source::command(Transition transition) {
  using enum TransportCommand::Kind;
  switch (transition) {
    case Transition::play:
      if (queue_.playlist().length() == 0) return control({play_nothing});
      if (!played_) played_ = std::make_shared<sound::Playlist>(queue_.playlist());
      return control({.kind = play, .offset = queue_.playlist().begin()}, played_);
    case Transition::pause: {
      const bool playing = !outbox_->is_scheduling() && transport().state == SourceState::playing;
      return control({.kind = pause, .was_playing = playing}, played_);
    }
    case Transition::stop: return control({stop});
    case Transition::rewind: return control({rewind});
  }
}

Error Source::seek(OffsetUnit unit, double offset) {
  const std::optional<BufferFormat> format = queue_.format();
  if (!(offset >= 0 && offset <= kAny)) return Error::invalid_value;
  // Programs set an offset of 0 on sources with no buffer yet, and mean no harm.
  if (!format) return offset == 0 ? Error::none : Error::invalid_value;
  double frames = std::floor(offset);
  if (unit == OffsetUnit::seconds) frames = std::round(offset * format->rate);
  if (unit == OffsetUnit::bytes) frames = std::floor(offset / format->frame_bytes());
  const sound::Playlist& playlist = queue_.playlist();
  if (frames >= static_cast<double>(playlist.length())) return Error::invalid_value;
  control({.kind = TransportCommand::Kind::seek,
           .offset = playlist.begin() + static_cast<Frame>(frames)});
  return Error::none;
}

int Source::processed(const Transport& transport) const {
  if (transport.state == SourceState::stopped) return queue_.size();
  // A loop will need every buffer again.
  if (transport.state == SourceState::initial || view_.may_loop()) return 0;
  return queue_.count_before(transport.position.reached());
}

SourceStatus Source::status() {
  const Transport& transport = this->transport();
  SourceStatus status{transport.state, type_, {}, queue_.size(), processed(transport)};
  int current = transport.state == SourceState::stopped ? queue_.size() - 1 : 0;
  const std::optional<BufferFormat> format = queue_.format();
  if (transport.is_active() && format) {
    const Frame reached = transport.position.reached();
    current = std::min(queue_.count_before(reached), queue_.size() - 1);
    status.sample_offset = std::max<Frame>(0, reached - queue_.playlist().begin());
    status.byte_offset = status.sample_offset * format->frame_bytes();
    status.second_offset = static_cast<double>(status.sample_offset) / format->rate;
  }
  status.buffer = queue_.name_at(current);
  return status;
}

}  // namespace earshot::al
