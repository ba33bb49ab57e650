#pragma once

#include <optional>
#include <span>

#include "al/buffer.h"
#include "al/commands.h"
#include "containers/backlog.h"
#include "sound/playlist.h"

namespace earshot::al {

/// The sounds that buffers add to a queue, none of them empty. Layers make one sound.
std::vector<std::shared_ptr<const sound::Samples>> sounds_of(std::span<Buffer* const> buffers,
                                                             bool as_layers);

/// The buffers of a source (OpenAL 1.1, 4.3.5), and the playlist that they make.
class BufferQueue {
 public:
  BufferQueue() = default;
  ~BufferQueue() { assign(nullptr); }
  BufferQueue(const BufferQueue&) = delete;
  BufferQueue& operator=(const BufferQueue&) = delete;

  /// Appends all or, if their formats are mixed, none. Null stands for the null buffer.
  /// With `as_layers` they sound together, as their sum, and are processed together.
  [[nodiscard]] bool append(std::span<Buffer* const> buffers, bool as_layers = false);

  /// Changes the sound wherever the buffer is queued, but as a layer: `part` takes the place of
  /// its frames from `first` on. Returns each of those places, in frames from the queue's
  /// beginning.
  std::vector<Frame> overwrite(const Buffer& buffer, Frame first, const sound::Samples& part);

  /// Takes out the first entries, one for each of `names`. Samples from `needed_from` on stay
  /// readable for the voice that is playing them.
  void remove(std::span<BufferName> names, Frame needed_from);

  /// Makes this the queue of a static source, or empty if `buffer` is null.
  void assign(Buffer* buffer);

  /// Changes the playlist alone, of a queue that has no buffers. Returns whether its format stayed.
  bool replay(const QueueChange& change);

  /// The first entry's buffer if that has a callback, and otherwise null.
  [[nodiscard]] Buffer* callback_buffer() const {
    Buffer* first = size() > 0 ? entries_.all().front().buffer : nullptr;
    return first != nullptr && first->callback.function != nullptr ? first : nullptr;
  }

  /// How many entries have ever been taken out.
  [[nodiscard]] std::int64_t removed() const { return entries_.begin_index(); }

  [[nodiscard]] int size() const { return static_cast<int>(entries_.all().size()); }

  /// The entries that end at or before a frame of the playlist.
  [[nodiscard]] int count_before(Frame frame) const;

  [[nodiscard]] BufferName name_at(int index) const;

  /// Empty while no entry has any samples.
  [[nodiscard]] std::optional<BufferFormat> format() const;

  [[nodiscard]] const BufferFormat& last_format() const { return format_; }
  [[nodiscard]] const sound::Playlist& playlist() const { return playlist_; }

 private:
  struct Entry {
    Buffer* buffer;
    Frame end;
    bool is_layer;
  };

  Backlog<Entry> entries_;
  BufferFormat format_;
  sound::Playlist playlist_;
};

}  // namespace earshot::al
