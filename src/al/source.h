#pragma once

#include <span>

#include "al/buffer_queue.h"
#include "al/events.h"
#include "al/outbox.h"
#include "al/properties.h"
#include "al/transport_view.h"

namespace earshot::al {

/// What a program can ask about a source's playback (OpenAL 1.1, 4.3.2).
struct SourceStatus {
  SourceState state = SourceState::initial;
  SourceType type = SourceType::undetermined;
  BufferName buffer{};  ///< the buffer that is being played
  int buffers_queued = 0;
  int buffers_processed = 0;
  Frame sample_offset = 0;  ///< from the beginning of the queue
  Frame byte_offset = 0;
  double second_offset = 0;
  double fraction = 0;  ///< the fraction of a frame beyond `sample_offset`
  /// The device's frame at which a playing source had these offsets.
  std::optional<Frame> device_frame{};
  Frame sample_length = 0;
  Frame byte_length = 0;
  double second_length = 0;
  int rate = 0;
};

/// An OpenAL source as a program sees it: every call takes effect at once, or fails and changes
/// nothing. It holds the attributes and the buffer queue, and posts each change to the renderer
/// through the outbox. The queue's playlist is the samples of its buffers, joined into one run of
/// frames.
class Source {
 public:
  Source(Outbox& outbox, EventQueue& events, ContextName context, SourceName name);
  ~Source();
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  /// `setting` must have been checked.
  void set(Attribute attribute, const Setting& setting);
  /// A quicker `set`, for a constant position, velocity or direction.
  void move(Attribute attribute, const Vec3& value);
  [[nodiscard]] const Properties& properties() const { return properties_; }

  /// Replaces the queue with one buffer, or with none if it is null.
  Error set_buffer(Buffer* buffer);
  [[nodiscard]] bool is_static() const { return type_ == SourceType::static_buffer; }
  /// Appends buffers to the queue. The source must not be static. With `as_layers` the buffers
  /// sound together, as their sum.
  Error queue(std::span<Buffer* const> buffers, bool as_layers);
  Error unqueue(std::span<BufferName> names);
  /// Updates the queue after `part` was written over a buffer's frames from `first` on. It does
  /// nothing unless that buffer is queued here.
  void overwrite(const Buffer& buffer, Frame first,
                 const std::shared_ptr<const sound::Samples>& part);

  /// Plays, pauses, stops or rewinds. A sound that is played starts no earlier than the device's
  /// frame `not_before`.
  void command(Transition transition, Frame not_before = 0);
  /// Moves to an offset in the queue: at once if the source is playing or paused, and otherwise at
  /// the next play. The offset is checked at once.
  Error seek(OffsetUnit unit, double offset);
  /// Seeks as the OpenAL API does. The offset of an initial or stopped source is checked only at
  /// the next play; if it lies outside the queue by then, the sound starts from its beginning.
  Error set_offset(OffsetUnit unit, double offset);

  // A take is a recording of an OpenAL program's calls. The two `replay` functions repeat such
  // calls, which must be valid. They do not check a call against how far the source has played,
  // because the program may have seen an older state of the source when it made the call.
  void replay(const QueueChange& change);
  /// A seek's offset counts from the queue's beginning.
  void replay(TransportCommand command, Frame not_before);

  [[nodiscard]] SourceStatus status();

  /// The transport: whether the source is playing, paused or stopped, and where. Each call first
  /// brings it up to what the renderer has played, and adds the events that result.
  const Transport& transport();

 private:
  struct Offset {
    OffsetUnit unit;
    double value;
  };

  /// The playlist's frame at an offset; empty if the queue has none there.
  [[nodiscard]] std::optional<Frame> frame_at(const Offset& offset) const;
  void use_waiting_offset();
  void control(const TransportCommand& command,
               std::shared_ptr<const sound::Playlist> playlist = {}, Frame not_before = 0);
  void play(Frame not_before);
  void start(Frame not_before);
  void assign(Buffer* buffer);
  void note(QueueChange change, std::span<Buffer* const> added = {}, bool as_layers = false);
  void close_stream();
  void add_events(bool by_playing);
  void pass_on_playlist(bool still_played);
  [[nodiscard]] int processed(const Transport& transport) const;

  Outbox* outbox_;
  EventQueue* events_;
  ContextName context_;
  SourceName name_;
  Properties properties_;
  SourceType type_ = SourceType::undetermined;
  BufferQueue queue_;
  /// The renderer's copy of the queue's playlist, or null.
  std::shared_ptr<sound::Playlist> played_;
  std::shared_ptr<CallbackStream> stream_;  ///< null unless a callback buffer is being played
  TransportView view_;
  std::optional<Offset> waiting_offset_;                ///< see `set_offset`
  SourceState announced_state_ = SourceState::initial;  ///< as of the last event
  std::int64_t announced_buffers_ = 0;  ///< buffers ever processed, as of the last event
};

}  // namespace earshot::al
