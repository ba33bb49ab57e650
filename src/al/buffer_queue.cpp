#include "al/buffer_queue.h"

#include <algorithm>

namespace earshot::al {

bool BufferQueue::append(std::span<Buffer* const> buffers) {
  std::optional<BufferFormat> shared = format();
  for (const Buffer* buffer : buffers) {
    if (buffer == nullptr || buffer->frames() == 0) continue;
    if (shared && *shared != buffer->format) return false;
    shared = buffer->format;
  }
  if (shared && *shared != format_) {
    // The resampler must not look behind into sound of another format.
    detach();
    playlist_->release_until(playlist_->begin());
    format_ = *shared;
  }
  for (Buffer* buffer : buffers) {
    if (buffer != nullptr) {
      ++buffer->queue_entries;
      if (buffer->frames() > 0) playlist_->append(buffer->samples);
    }
    entries_.push_back({buffer, playlist_->end()});
  }
  return true;
}

void BufferQueue::remove(std::span<BufferName> names, Frame needed_from) {
  const auto count = static_cast<int>(names.size());
  for (int i = 0; i < count; ++i) {
    names[i] = name_at(i);
    if (entries_[i].buffer != nullptr) --entries_[i].buffer->queue_entries;
    playlist_->retire_until(entries_[i].end);
  }
  entries_.erase(entries_.begin(), entries_.begin() + count);
  playlist_->release_until(needed_from);
}

void BufferQueue::clear() {
  for (const Entry& entry : entries_) {
    if (entry.buffer != nullptr) --entry.buffer->queue_entries;
  }
  entries_.clear();
  playlist_ = std::make_shared<sound::Playlist>();
}

void BufferQueue::detach() {
  if (playlist_.use_count() > 1) playlist_ = std::make_shared<sound::Playlist>(*playlist_);
}

int BufferQueue::count_before(Frame frame) const {
  const auto after = std::ranges::upper_bound(entries_, frame, {}, &Entry::end);
  return static_cast<int>(after - entries_.begin());
}

BufferName BufferQueue::name_at(int index) const {
  const bool named = index >= 0 && index < size() && entries_[index].buffer != nullptr;
  return named ? entries_[index].buffer->name : BufferName{};
}

std::optional<BufferFormat> BufferQueue::format() const {
  return playlist_->length() > 0 ? std::optional(format_) : std::nullopt;
}

}  // namespace earshot::al
