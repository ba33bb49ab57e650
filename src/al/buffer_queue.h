#pragma once

#include <optional>
#include <span>

#include "al/buffer.h"
#include "al/commands.h"
#include "containers/backlog.h"
#include "sound/playlist.h"

namespace earshot::al {

/// The samples that `buffers` add to a queue, leaving out empty buffers. With `as_layers`, the
/// result is one sound: their sum.
std::vector<std::shared_ptr<const sound::Samples>> sounds_of(std::span<Buffer* const> buffers,
                                                             bool as_layers);

/// The queue of buffers on a source (OpenAL 1.1, 4.3.5), and the playlist that they make: their
/// samples joined into one run of frames, which is what the renderer plays.
class BufferQueue {
 public:
  BufferQueue() = default;
  ~BufferQueue() { assign(nullptr); }
  BufferQueue(const BufferQueue&) = delete;
  BufferQueue& operator=(const BufferQueue&) = delete;

  /// Appends all the buffers and returns true, or appends none if their formats differ. A null
  /// pointer stands for OpenAL's null buffer. With `as_layers` the buffers sound together, as their
  /// sum, and count as processed together.
  [[nodiscard]] bool append(std::span<Buffer* const> buffers, bool as_layers = false);

  /// Replaces the buffer's frames from `first` on by `part`, wherever the buffer is queued. Entries
  /// that were appended with `as_layers` are left alone. Returns the position of each replacement,
  /// in frames from the queue's beginning.
  std::vector<Frame> overwrite(const Buffer& buffer, Frame first, const sound::Samples& part);

  /// Removes as many of the first entries as `names` has room for, and writes their names there.
  /// Samples from the playlist's frame `needed_from` on stay readable for the voices that are
  /// playing them.
  void remove(std::span<BufferName> names, Frame needed_from);

  /// Makes `buffer` the only entry, with its loop points, as for a static source. A null `buffer`
  /// empties the queue.
  void assign(Buffer* buffer);

  /// Repeats a change from a take. A take is a recording of an OpenAL program's calls, and its
  /// queues have a playlist but no buffers. Returns whether the sample rate and channels stayed the
  /// same.
  bool replay(const QueueChange& change);

  /// The first entry's buffer if that has a callback, and otherwise null.
  [[nodiscard]] Buffer* callback_buffer() const {
    Buffer* first = size() > 0 ? entries_.all().front().buffer : nullptr;
    return first != nullptr && first->callback.function != nullptr ? first : nullptr;
  }

  /// How many entries have ever been taken out.
  [[nodiscard]] std::int64_t removed() const { return entries_.begin_index(); }

  [[nodiscard]] int size() const { return static_cast<int>(entries_.all().size()); }

  /// How many entries end at or before a frame of the playlist.
  [[nodiscard]] int count_before(Frame frame) const;

  /// The name of an entry's buffer; 0 for the null buffer, and for an index outside the queue.
  [[nodiscard]] BufferName name_at(int index) const;

  /// The format that the buffers share; empty while no entry has any samples.
  [[nodiscard]] std::optional<BufferFormat> format() const;

  /// The format of the latest buffer with samples, even if that buffer has left the queue.
  [[nodiscard]] const BufferFormat& last_format() const { return format_; }
  [[nodiscard]] const sound::Playlist& playlist() const { return playlist_; }

 private:
  struct Entry {
    Buffer* buffer;
    Frame end;      ///< the playlist's frame after the entry's last
    bool is_layer;  ///< whether it was appended with `as_layers`
  };

  Backlog<Entry> entries_;
  BufferFormat format_;
  sound::Playlist playlist_;
};

}  // namespace earshot::al
