#include "al/source.h"

#include <algorithm>

#include <cmath>
#include <utility>

namespace earshot::al {

Source::Source(Outbox& outbox, EventQueue& events, ContextName context, SourceName name)
    : outbox_(&outbox), events_(&events), context_(context), name_(name), view_(outbox) {
  outbox.post(context, name, CreateSource{view_.progress()});
}

/// The renderer's thread must not free memory. So whatever it may still be using is retired: handed
/// to the outbox, which frees it later.
Source::~Source() {
  close_stream();
  outbox_->retire(std::move(played_));
  outbox_->retire(properties_.curve());
  outbox_->retire(view_.progress());
}

void Source::set(Attribute attribute, const Setting& setting) {
  if (attribute == Attribute::distance_curve) outbox_->retire(properties_.curve());
  properties_.set(attribute, setting);
  if (attribute == Attribute::looping)
    return control({.kind = TransportCommand::Kind::loop, .looping = setting.value.x != 0});
  auto& change = outbox_->post_in_place<SetSource>(context_, name_);
  change.attribute = attribute;
  change.setting = setting;
}

void Source::move(Attribute attribute, const Vec3& value) {
  auto& change = outbox_->post_in_place<SetSource>(context_, name_);
  change.attribute = attribute;
  change.setting.automation.reset();
  change.setting.value = value;
  change.setting.follows_position = change.setting.follows_world = false;
  properties_.set(attribute, value);
}

const Transport& Source::transport() {
  view_.catch_up(queue_.playlist().begin());
  add_events(/*by_playing=*/true);
  return view_.transport();
}

/// Adds events for what has changed since the last call. Buffers count as completed only if the
/// change came `by_playing`, and not from a call.
void Source::add_events(bool by_playing) {
  const Transport& now = view_.transport();
  const std::int64_t buffers = queue_.removed() + (is_static() ? 0 : processed(now));
  const std::int64_t completed = buffers - std::exchange(announced_buffers_, buffers);
  if (by_playing && completed > 0)
    events_->add({Event::Type::buffers_completed, name_, static_cast<Token>(completed)});
  if (std::exchange(announced_state_, now.state) != now.state)
    events_->add({Event::Type::state_changed, name_, static_cast<Token>(now.state)});
}

/// Applies a transport command to the program's view, and posts it to the renderer.
void Source::control(const TransportCommand& command,
                     std::shared_ptr<const sound::Playlist> playlist, Frame not_before) {
  transport();  // catches up, so that the command applies to the newest state
  view_.apply(command, queue_.playlist().begin());
  add_events(/*by_playing=*/false);
  if (!view_.transport().is_active()) close_stream();
  outbox_->post(context_, name_, ControlSource{command, std::move(playlist), not_before});
}

void Source::close_stream() {
  if (stream_) outbox_->close(std::exchange(stream_, nullptr));
}

/// Plays as a program asks. A callback buffer gets a new stream of samples, unless the play only
/// ends a pause.
void Source::play(Frame not_before) {
  Buffer* callback_buffer = queue_.callback_buffer();
  if (callback_buffer != nullptr && transport().state != SourceState::paused) {
    close_stream();
    stream_ = std::make_shared<CallbackStream>(
        callback_buffer->callback, callback_buffer->format.storage, outbox_->takes_notes());
    const sound::ChannelSet& channels = callback_buffer->format.channels;
    callback_buffer->samples = std::make_shared<sound::Samples>(
        sound::Samples{callback_buffer->format.rate, channels.count, {}, channels.mask, stream_});
    assign(callback_buffer);
  }
  use_waiting_offset();
  start(not_before);
}

/// Sends the command to play the queue as it stands.
void Source::start(Frame not_before) {
  if (queue_.playlist().length() == 0) return control({TransportCommand::Kind::play_nothing});
  if (!played_) played_ = std::make_shared<sound::Playlist>(queue_.playlist());
  control({.kind = TransportCommand::Kind::play, .offset = queue_.playlist().begin()}, played_,
          not_before);
}

/// Tells the renderer of a change to the queue, if the playing sound goes on with the changed
/// queue. Otherwise the renderer keeps its old playlist, for sound that has been stopped but is
/// still on its way to the listener.
void Source::pass_on_playlist(bool still_played) {
  if (!played_) return;
  if (!still_played) return outbox_->retire(std::move(played_));
  outbox_->post(context_, name_,
                ReplacePlaylist{played_, std::make_shared<sound::Playlist>(queue_.playlist())});
}

void Source::assign(Buffer* buffer) {
  queue_.assign(buffer);
  pass_on_playlist(/*still_played=*/false);
  note({.kind = QueueChange::Kind::replace,
        .loop = buffer != nullptr ? buffer->loop : std::array<Frame, 2>{}},
       {&buffer, 1});
}

/// Records a change to the queue, with the samples of the `added` buffers, if the program's calls
/// are being saved.
void Source::note(QueueChange change, std::span<Buffer* const> added, bool as_layers) {
  if (!outbox_->takes_notes()) return;
  if (!added.empty()) change.sounds = sounds_of(added, as_layers);
  outbox_->note(context_, name_, std::move(change));
}

void Source::replay(const QueueChange& change) {
  const bool keeps_format = queue_.replay(change);
  pass_on_playlist(change.still_played && keeps_format);
}

void Source::replay(TransportCommand command, Frame not_before) {
  if (command.kind == TransportCommand::Kind::play) return start(not_before);
  if (command.kind == TransportCommand::Kind::seek) command.offset += queue_.playlist().begin();
  control(command, command.kind == TransportCommand::Kind::pause ? played_ : nullptr);
}

Error Source::set_buffer(Buffer* buffer) {
  const Transport now = transport();
  if (now.is_active()) return Error::invalid_operation;
  // A callback can feed only one source.
  if (buffer != nullptr && buffer->callback.function != nullptr && buffer->queue_entries > 0 &&
      buffer != queue_.callback_buffer())
    return Error::invalid_operation;
  // A waiting seek counts frames of the old queue. A stop cancels it.
  if (now.next_offset) control({TransportCommand::Kind::stop});
  close_stream();
  assign(buffer);
  type_ = buffer != nullptr ? SourceType::static_buffer : SourceType::undetermined;
  add_events(/*by_playing=*/false);
  return Error::none;
}

Error Source::queue(std::span<Buffer* const> buffers, bool as_layers) {
  if (buffers.empty()) return Error::none;
  const bool active = transport().is_active();
  const sound::Playlist& playlist = queue_.playlist();
  const std::pair before{playlist.rate(), playlist.channels()};
  const BufferFormat format_before = queue_.last_format();
  if (!queue_.append(buffers, as_layers)) return Error::invalid_value;
  const bool still_played = active && before == std::pair{playlist.rate(), playlist.channels()};
  pass_on_playlist(still_played);
  note({.kind = QueueChange::Kind::append,
        .kept = format_before == queue_.last_format() ? QueueChange::kAllKept : 0,
        .still_played = still_played},
       buffers, as_layers);
  type_ = SourceType::streaming;
  add_events(/*by_playing=*/false);
  return Error::none;
}

Error Source::unqueue(std::span<BufferName> names) {
  if (names.empty()) return Error::none;
  const Transport now = transport();
  if (std::ssize(names) > processed(now)) return Error::invalid_value;
  const Frame first = queue_.playlist().begin();
  // A reflection is heard later than the direct sound, so it may still be playing unqueued samples.
  // Those must stay readable. `needed_from` is where the slowest path to the listener is playing,
  // less the frames that the resampler reads behind that position.
  const Frame needed_from =
      now.is_active() ? view_.heard_of(played_.get()) - dsp::SincBank::kMaxTaps : kNever;
  queue_.remove(names, needed_from);
  pass_on_playlist(now.is_active());
  const Frame begin = queue_.playlist().begin();
  note({.kind = QueueChange::Kind::remove,
        .frames = begin - first,
        .kept = begin - std::min(begin, needed_from),
        .still_played = now.is_active()});
  return is_static() ? set_buffer(nullptr) : Error::none;
}

void Source::overwrite(const Buffer& buffer, Frame first,
                       const std::shared_ptr<const sound::Samples>& part) {
  for (const Frame place : queue_.overwrite(buffer, first, *part)) {
    const bool active = transport().is_active();
    pass_on_playlist(active);
    note({.kind = QueueChange::Kind::overwrite,
          .sounds = {part},
          .frames = place,
          .still_played = active});
  }
}

void Source::command(Transition transition, Frame not_before) {
  if (transition == Transition::stop || transition == Transition::rewind) waiting_offset_.reset();
  switch (transition) {
    case Transition::play: return play(not_before);
    case Transition::pause: {
      const bool playing = !outbox_->is_scheduling() && transport().state == SourceState::playing;
      return control({.kind = TransportCommand::Kind::pause, .was_playing = playing}, played_);
    }
    case Transition::stop: return control({TransportCommand::Kind::stop});
    case Transition::rewind: return control({TransportCommand::Kind::rewind});
  }
}

std::optional<Frame> Source::frame_at(const Offset& offset) const {
  const std::optional<BufferFormat> format = queue_.format();
  if (!format || queue_.callback_buffer() != nullptr) return std::nullopt;
  double frames = offset.value;
  if (offset.unit == OffsetUnit::seconds) frames *= format->rate;
  if (offset.unit == OffsetUnit::bytes)
    frames = std::floor(frames / format->storage.block_bytes) * format->storage.block_frames;
  const sound::Playlist& playlist = queue_.playlist();
  if (frames >= static_cast<double>(playlist.length())) return std::nullopt;
  // Seconds go to the nearest frame, since a float seldom holds a frame's time exactly.
  if (offset.unit == OffsetUnit::seconds) frames = std::round(frames);
  return playlist.begin() + std::min(static_cast<Frame>(frames), playlist.length() - 1);
}

Error Source::seek(OffsetUnit unit, double offset) {
  if (!(offset >= 0 && offset <= kAny)) return Error::invalid_value;
  // An empty queue is at its beginning already.
  if (offset == 0 && !queue_.format() && queue_.callback_buffer() == nullptr) return Error::none;
  const std::optional<Frame> frame = frame_at({unit, offset});
  if (!frame) return Error::invalid_value;
  control({.kind = TransportCommand::Kind::seek, .offset = *frame});
  return Error::none;
}

Error Source::set_offset(OffsetUnit unit, double offset) {
  if (!(offset >= 0 && offset <= kAny)) return Error::invalid_value;
  const bool waits = !transport().is_active();
  // Even an offset that waits is sent as a seek at once. With distance delay, the listener may
  // still be hearing a source that the program sees as stopped.
  const Error error = seek(unit, offset);
  if (!waits) return error;
  waiting_offset_ = {unit, offset};
  return Error::none;
}

/// Seeks to the offset that waits for this play. The queue may have changed since the offset was
/// set, and with it the frame that the offset stands for.
void Source::use_waiting_offset() {
  const std::optional<Offset> offset = std::exchange(waiting_offset_, std::nullopt);
  if (!offset || transport().is_active()) return;
  const Frame begin = queue_.playlist().begin();
  const Frame frame = frame_at(*offset).value_or(begin);
  // No second seek is needed if the play would start at that frame anyway.
  if (frame != std::max(begin, view_.transport().next_offset.value_or(begin)))
    control({.kind = TransportCommand::Kind::seek, .offset = frame});
}

/// How many queued buffers have been played, and may be unqueued.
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
    status.byte_offset = format->storage.bytes_before(status.sample_offset);
    status.second_offset = static_cast<double>(status.sample_offset) / format->rate;
    if (reached == transport.position.frame)
      status.fraction = static_cast<double>(transport.position.fraction) / sound::Position::kOne;
    if (transport.state == SourceState::playing) status.device_frame = view_.device_frame();
  }
  if (format) status.rate = format->rate;
  if (format && queue_.callback_buffer() == nullptr) {
    status.sample_length = queue_.playlist().length();
    status.byte_length = format->storage.bytes_before(status.sample_length);
    status.second_length = static_cast<double>(status.sample_length) / format->rate;
  }
  status.buffer = queue_.name_at(current);
  return status;
}

}  // namespace earshot::al
