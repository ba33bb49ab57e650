#include "al/callback_stream.h"

#include <algorithm>

#include "dsp/sinc_filter.h"
#include "math/series.h"

namespace earshot::al {
namespace {

/// How many frames are fetched at once, before rounding up to whole blocks of the format. The
/// stream also reads this far ahead, so that a fade-out has its samples after the stream is closed.
constexpr Frame kChunkFrames = 256;
/// The frames that the ring buffer keeps: what a voice reads in one batch at the highest pitch,
/// plus the resampler's reach to either side.
constexpr Frame kKeptFrames =
    kMaxInstants * dsp::kMaxRun * static_cast<Frame>(dsp::SincBank::kMaxStep) +
    2 * (dsp::SincBank::kMaxTaps + kChunkFrames);

}  // namespace

CallbackStream::CallbackStream(const BufferCallback& callback, const Storage& storage,
                               bool keeps_copy)
    : callback_(callback),
      storage_(storage),
      chunk_frames_((kChunkFrames + storage.block_frames - 1) / storage.block_frames *
                    storage.block_frames),
      ring_frames_(kKeptFrames + chunk_frames_),
      keeps_copy_(keeps_copy),
      bytes_(storage.bytes_before(chunk_frames_)),
      chunk_(chunk_frames_ * callback.format->decoded_channels()),
      ring_(std::make_unique_for_overwrite<float[]>(ring_frames_ *
                                                    callback.format->decoded_channels())) {}

void CallbackStream::pull_until(Frame frame) const {
  // Another thread holds this lock only after it has closed the stream. Nothing is left to fetch
  // then, so there is no need to wait for the lock.
  const std::unique_lock lock(calling_, std::try_to_lock);
  const int channels = callback_.format->decoded_channels();
  const auto wanted = static_cast<int>(bytes_.size());
  while (lock && !closed_ && pulled_ < std::min<Frame>(frame, end_)) {
    const int given =
        std::clamp(callback_.function(callback_.user, bytes_.data(), wanted), 0, wanted);
    const Frame frames = storage_.frames_in(given);
    decode(*callback_.format, storage_, bytes_.data(), std::span(chunk_).first(frames * channels));
    for (int channel = 0; channel < channels; ++channel) {
      for (Frame i = 0; i < frames; ++i)
        ring_[channel * ring_frames_ + (pulled_ + i) % ring_frames_] = chunk_[channel * frames + i];
    }
    if (keeps_copy_) {
      const std::lock_guard copying(copying_);
      // `chunk_` holds one channel after the other, and `copy_` is interleaved.
      for (Frame i = 0; i < frames * channels; ++i)
        copy_.push_back(chunk_[i % channels * frames + i / channels]);
    }
    pulled_ += frames;
    if (given < wanted) end_ = pulled_;
  }
  // A closed stream plays on as silence until the command to stop reaches the renderer. `copy_`
  // gets that silence too, so that the saved sound does not end sooner than the one that was heard.
  if (const Frame copied = std::max(pulled_, padded_until_);
      keeps_copy_ && copied < std::min<Frame>(frame, end_)) {
    const std::lock_guard copying(copying_);
    copy_.resize(copy_.size() + (frame - copied) * channels);
    padded_until_ = frame;
  }
}

void CallbackStream::copy(int channel, Frame first, Frame count, float* out) const {
  pull_until(first + count + kChunkFrames);
  for (Frame frame = first; frame < first + count; ++frame) {
    const bool is_kept = frame < pulled_ && frame >= pulled_ - ring_frames_;
    *out++ = is_kept ? ring_[channel * ring_frames_ + frame % ring_frames_] : 0;
  }
}

}  // namespace earshot::al
