#pragma once

#include <algorithm>
#include <vector>

#include "audiofile/reader.h"
#include "errors/cancellation.h"
#include "inputs/sound_file.h"

namespace earshot::golden {

/// Reads an audio file one frame at a time, as doubles, which hold every sample format exactly.
/// Once `cancellation` is requested, reading throws Cancelled.
class FrameStream {
 public:
  /// Begins at the frame `first`. If that is negative, silence comes before the file.
  FrameStream(const std::filesystem::path& path, const Cancellation& cancellation, Frame first = 0)
      : reader_(inputs::open_sound(inputs::Input(path))),
        cancellation_(cancellation),
        chunk_(kChunkFrames * reader_.channels()),
        silence_(reader_.channels()),
        lead_(std::max<Frame>(0, -first)) {
    for (Frame frame = 0; frame < first && !ended(); ++frame) next();
  }

  [[nodiscard]] const audiofile::Reader& reader() const { return reader_; }

  /// Frames of the file that `next` has given.
  [[nodiscard]] Frame frames_read() const { return frames_read_; }

  /// Whether the file has no more frames. To find out, it may read the next chunk.
  bool ended() {
    if (at_ == filled_ && !drained_) {
      cancellation_.throw_if_requested();
      filled_ = reader_.read(std::span(chunk_));
      at_ = 0;
      drained_ = filled_ == 0;
    }
    return drained_;
  }

  /// The next frame; silence outside the file. Valid until the next call of this or `ended`.
  std::span<const double> next() {
    if (lead_-- > 0 || ended()) return silence_;
    ++frames_read_;
    return std::span(chunk_).subspan(at_++ * silence_.size(), silence_.size());
  }

 private:
  static constexpr std::size_t kChunkFrames = 4096;

  audiofile::Reader reader_;
  const Cancellation& cancellation_;
  std::vector<double> chunk_;
  std::vector<double> silence_;
  Frame lead_;        ///< frames of silence that are still to come before the file
  Frame at_ = 0;      ///< the next frame in the chunk
  Frame filled_ = 0;  ///< frames in the chunk
  Frame frames_read_ = 0;
  bool drained_ = false;
};

}  // namespace earshot::golden
