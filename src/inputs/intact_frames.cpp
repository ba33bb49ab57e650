#include "inputs/intact_frames.h"

#include <algorithm>

#include "audiofile/wav_header.h"

namespace earshot::inputs {

Frame intact_frames(const Input& file, const sound::Samples& sound) {
  // A pipe cannot be read a second time.
  if (std::error_code ignored;
      !file.is_in_memory() && !std::filesystem::is_regular_file(file.name(), ignored))
    return 0;
  const files::Bytes bytes = file.open({}).bytes;
  const auto header_for = [&](Frame frames) {
    return audiofile::wav_header({.encoding = audiofile::Encoding::s16,
                                  .rate = sound.rate,
                                  .channels = {sound.channels, sound.channel_set().roles()}},
                                 frames, /*may_grow=*/true);
  };
  const Frame frame_bytes = sound.channels * Frame{sizeof(std::int16_t)};
  const Frame frames = (bytes.size() - std::ssize(header_for(0))) / frame_bytes;
  if (frames <= 0 || !bytes.has(0, header_for(frames))) return 0;
  return std::min(frames, Frame{kMaxSoundHours} * 3600 * sound.rate);
}

}  // namespace earshot::inputs
