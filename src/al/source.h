#pragma once

#include <span>

#include "al/buffer_queue.h"
#include "al/playback.h"

namespace earshot::al {

/// What a program can ask about a source's playback (OpenAL 1.1, 4.3.2).
struct SourceStatus {
  SourceState state = SourceState::initial;
  SourceType type = SourceType::undetermined;
  BufferName buffer{};  ///< the current one
  int buffers_queued = 0;
  int buffers_processed = 0;
  Frame sample_offset = 0;  ///< from the beginning of the queue
  Frame byte_offset = 0;
  double second_offset = 0;
};

/// A source as a program sees it: every command takes effect at once, or fails and changes nothing.
/// `now` is always the next frame to be rendered.
class Source {
 public:
  /// `setting` has been checked.
  void set(Frame now, Attribute attribute, const Setting& setting);
  /// Sets a constant that is not heard before `release_held`. Returns whether it is the first.
  bool hold(Attribute attribute, const Setting& setting);
  void release_held(Frame now);
  [[nodiscard]] const Properties& properties() const { return properties_; }

  /// Replaces the queue with one buffer, or with none if it is null.
  Error set_buffer(Frame now, Buffer* buffer);
  bool is_static() const { return type_ == SourceType::static_buffer; }
  /// The source must not be static.
  Error queue(Frame now, std::span<Buffer* const> buffers);
  Error unqueue(Frame now, std::span<BufferName> names);

  void command(Frame now, Transition command);
  Error seek(Frame now, OffsetUnit unit, double offset);

  /// Stops, and gives up the buffers. What is in flight is still heard.
  void abandon(Frame now);

  [[nodiscard]] SourceStatus status(Frame now) const;

  Playback& playback() { return playback_; }
  [[nodiscard]] const Playback& playback() const { return playback_; }

 private:
  [[nodiscard]] int processed(const Transport& transport) const;

  Properties properties_;
  std::uint32_t held_ = 0;  ///< a bit for each attribute
  SourceType type_ = SourceType::undetermined;
  BufferQueue queue_;
  Playback playback_;
};

}  // namespace earshot::al
