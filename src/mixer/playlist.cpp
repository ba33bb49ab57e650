#include "mixer/playlist.h"

#include <algorithm>
#include <utility>

namespace earshot::mixer {

void Playlist::append(std::shared_ptr<const Samples> samples) {
  rate_ = samples->rate;
  channels_ = samples->channel_set();
  const Frame end = end_ + samples->frames();
  const float* planes = samples->store ? nullptr : samples->planes.data();
  pieces_.push_back({end_, end, planes, std::move(samples)});
  end_ = end;
}

void Playlist::release_until(Frame frame) {
  pieces_.erase(pieces_.begin(), first_ending_after(std::min(frame, begin_)));
}

std::vector<Playlist::Piece>::const_iterator Playlist::first_ending_after(Frame frame) const {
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

void Tape::copy(int channel, Frame first, Frame count, float* out) const {
  const Frame begin = playlist->loop_begin();
  const Frame length = playlist->loop_length();
  for (Frame done = 0; done < count;) {
    const Frame frame = first + done;
    Frame run = count - done;
    Frame from = frame;
    if (frame < begin - looped) {
      from = frame + looped;
      run = std::min(run, begin - from);
    } else if (length > 0 && (frame < begin || looping)) {
      from = begin + ((frame - begin) % length + length) % length;
      run = std::min(run, playlist->loop_end() - from);
    }
    playlist->copy(channel, from, run, out + done);
    done += run;
  }
}

}  // namespace earshot::mixer
