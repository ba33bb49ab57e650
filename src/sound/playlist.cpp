#include "sound/playlist.h"

#include <algorithm>
#include <utility>

namespace earshot::sound {

void Playlist::append(std::shared_ptr<const Samples> samples) {
  rate_ = samples->rate;
  channels_ = samples->channel_set();
  const Frame end = end_ + samples->frames();
  if (samples->store && samples->store->is_open_ended()) open_end_ = samples->store.get();
  const float* planes = samples->store ? nullptr : samples->planes.data();
  // Append in place only if the storage has room, and no other copy has appended to it already.
  if (!storage_ || storage_->size() == storage_->capacity() ||
      pieces_.data() + pieces_.size() != storage_->data() + storage_->size())
    move_to_own_storage();
  storage_->push_back({end_, end, planes, std::move(samples)});
  pieces_ = {pieces_.data(), pieces_.size() + 1};
  end_ = end;
}

void Playlist::overwrite(Frame first, const Samples& part) {
  if (is_open_ended()) return;
  move_to_own_storage();
  for (Piece& piece : *storage_) {
    if (piece.end <= first || piece.begin >= first + part.frames()) continue;
    piece.samples = piece.samples->overwritten(first - piece.begin, part);
    piece.planes = piece.samples->planes.data();
  }
}

void Playlist::release_until(Frame frame) {
  pieces_ = pieces_.subspan(first_ending_after(std::min(frame, begin_)) - pieces_.begin());
  // The storage still refers to the released sounds, so replace it once they are over half of it.
  if (storage_ && 2 * pieces_.size() < storage_->size()) move_to_own_storage();
}

void Playlist::move_to_own_storage() {
  auto storage = std::make_shared<std::vector<Piece>>();
  storage->reserve(2 * pieces_.size() + 1);
  storage->assign(pieces_.begin(), pieces_.end());
  pieces_ = *storage;
  storage_ = std::move(storage);
}

std::span<const Playlist::Piece>::iterator Playlist::first_ending_after(Frame frame) const {
  return std::partition_point(pieces_.begin(), pieces_.end(),
                              [frame](const Piece& piece) { return piece.end <= frame; });
}

void Playlist::copy(int channel, Frame first, Frame count, float* out) const {
  std::fill_n(out, count, 0.0F);
  const Frame last = first + count;
  for (auto piece = first_ending_after(first); piece != pieces_.end() && piece->begin < last;
       ++piece) {
    const Frame from = std::max(first, piece->begin);
    piece->samples->copy(channel, from - piece->begin, std::min(last, piece->end) - from,
                         out + (from - first));
  }
}

}  // namespace earshot::sound
