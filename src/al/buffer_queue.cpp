#include "al/buffer_queue.h"

#include <algorithm>
#include <limits>

namespace earshot::al {

std::vector<std::shared_ptr<const sound::Samples>> sounds_of(std::span<Buffer* const> buffers,
                                                             bool as_layers) {
  std::vector<std::shared_ptr<const sound::Samples>> sounds;
  for (const Buffer* buffer : buffers) {
    if (buffer != nullptr && buffer->frames() > 0) sounds.push_back(buffer->samples);
  }
  if (!as_layers || sounds.size() < 2) return sounds;
  const sound::Samples& longest =
      **std::ranges::max_element(sounds, {}, [](const auto& layer) { return layer->frames(); });
  auto sum = std::make_shared<sound::Samples>(sound::Samples{
      longest.rate, longest.channels, std::vector<float>(longest.planes.size()), longest.mask});
  constexpr float kLargest = std::numeric_limits<float>::max();
  for (const auto& layer : sounds) {
    for (Frame i = 0, frames = layer->frames(); i < std::ssize(layer->planes); ++i) {
      // The channels lie one after the other, so `i / frames` is the channel.
      float& sample = sum->planes[i / frames * longest.frames() + i % frames];
      sample = std::clamp(sample + layer->planes[i], -kLargest, kLargest);
    }
  }
  return {sum};
}

bool BufferQueue::append(std::span<Buffer* const> buffers, bool as_layers) {
  std::optional<BufferFormat> shared = format();
  for (const Buffer* buffer : buffers) {
    if (buffer == nullptr || buffer->frames() == 0) continue;
    if (shared && *shared != buffer->format) return false;
    shared = buffer->format;
  }
  if (shared && *shared != format_) {
    // The resampler must not look behind into sound of another format.
    playlist_.release_until(playlist_.begin());
    format_ = *shared;
  }
  if (as_layers) {
    for (auto& sum : sounds_of(buffers, /*as_layers=*/true)) playlist_.append(std::move(sum));
  }
  for (Buffer* buffer : buffers) {
    if (buffer != nullptr) {
      ++buffer->queue_entries;
      if (buffer->frames() > 0 && !as_layers) playlist_.append(buffer->samples);
    }
    entries_.push_back({buffer, playlist_.end(), as_layers});
  }
  return true;
}

std::vector<Frame> BufferQueue::overwrite(const Buffer& buffer, Frame first,
                                          const sound::Samples& part) {
  std::vector<Frame> places;
  for (const Entry& entry : entries_.all()) {
    if (entry.buffer != &buffer || entry.is_layer) continue;
    const Frame place = entry.end - buffer.frames() + first;
    playlist_.overwrite(place, part);
    places.push_back(place - playlist_.begin());
  }
  return places;
}

void BufferQueue::remove(std::span<BufferName> names, Frame needed_from) {
  for (BufferName& name : names) {
    name = name_at(0);
    const Entry& entry = entries_.all().front();
    if (entry.buffer != nullptr) --entry.buffer->queue_entries;
    playlist_.retire_until(entry.end);
    entries_.drop_until(entries_.begin_index() + 1);
  }
  playlist_.release_until(needed_from);
}

void BufferQueue::assign(Buffer* buffer) {
  for (const Entry& entry : entries_.all()) {
    if (entry.buffer != nullptr) --entry.buffer->queue_entries;
  }
  entries_.drop_until(entries_.end_index());
  playlist_ = {};
  if (buffer != nullptr && append({&buffer, 1}))
    playlist_.set_loop(buffer->loop[0], buffer->loop[1]);
}

bool BufferQueue::replay(const QueueChange& change) {
  if (change.kind == QueueChange::Kind::overwrite) {
    for (const auto& part : change.sounds)
      playlist_.overwrite(playlist_.begin() + change.frames, *part);
    return true;
  }
  const std::pair before{playlist_.rate(), playlist_.channels()};
  if (change.kind == QueueChange::Kind::replace) playlist_ = {};
  if (change.kind == QueueChange::Kind::remove)
    playlist_.retire_until(playlist_.begin() + change.frames);
  if (change.kind != QueueChange::Kind::replace)
    playlist_.release_until(playlist_.begin() - change.kept);
  for (const auto& samples : change.sounds) {
    // As in `append`, the resampler must not look behind into sound of another format.
    if (std::pair{playlist_.rate(), playlist_.channels()} !=
        std::pair{samples->rate, samples->channel_set()})
      playlist_.release_until(playlist_.begin());
    playlist_.append(samples);
  }
  if (change.kind == QueueChange::Kind::replace && !change.sounds.empty())
    playlist_.set_loop(change.loop[0], change.loop[1]);
  return before == std::pair{playlist_.rate(), playlist_.channels()};
}

int BufferQueue::count_before(Frame frame) const {
  const std::span entries = entries_.all();
  return static_cast<int>(std::ranges::upper_bound(entries, frame, {}, &Entry::end) -
                          entries.begin());
}

BufferName BufferQueue::name_at(int index) const {
  const Buffer* buffer = index >= 0 && index < size() ? entries_.all()[index].buffer : nullptr;
  return buffer != nullptr ? buffer->name : BufferName{};
}

std::optional<BufferFormat> BufferQueue::format() const {
  return playlist_.length() > 0 ? std::optional(format_) : std::nullopt;
}

}  // namespace earshot::al
