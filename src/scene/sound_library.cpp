#include "scene/sound_library.h"

#include <fmt/core.h>

#include <numeric>

#include "audiofile/reader.h"
#include "files/reading.h"
#include "text/errors.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

void check_channels(const SoundFile& file, int channels) {
  const std::string has =
      fmt::format("{} has {}", files::shown(file.path), text::count_of(channels, "channel"));
  if (file.channel >= channels) {
    throw InputError(fmt::format("{}, so `channel` must be from 0 to {}", has, channels - 1));
  }
  if (channels > 2 && !file.channel && !file.mono) {
    throw InputError(has + "; pick one with `channel`, or mix them with \"mono\": true");
  }
}

LoadedSound decode(const SoundFile& file) {
  constexpr std::size_t kChunkFrames = 4096;
  audiofile::Reader reader(file.path);
  const int channels = reader.channels();
  check_channels(file, channels);
  const bool reduced = file.channel || file.mono;
  std::vector<float> kept;
  std::vector<float> chunk(kChunkFrames * channels);
  while (const Frame frames = reader.read(chunk)) {
    const auto end = chunk.begin() + frames * channels;
    if (!reduced) kept.insert(kept.end(), chunk.begin(), end);
    for (auto frame = chunk.begin(); reduced && frame != end; frame += channels) {
      kept.push_back(file.channel ? frame[*file.channel]
                                  : static_cast<float>(
                                        std::accumulate(frame, frame + channels, 0.0) / channels));
    }
  }
  if (kept.empty()) throw InputError(files::shown(file.path) + " is empty: it has no samples");
  return {std::make_shared<mixer::Samples>(
              mixer::Samples::from_interleaved(kept, reduced ? 1 : channels, reader.rate())),
          reader.truncation()};
}

}  // namespace

LoadedSound SoundLibrary::load(const SoundFile& file) {
  const std::lock_guard lock(mutex_);
  const auto known = files_.find(file);
  return known != files_.end() ? known->second : files_.emplace(file, decode(file)).first->second;
}

Sound SoundLibrary::load(const Signal& signal) {
  const std::lock_guard lock(mutex_);
  Sound& sound = signals_[signal];
  if (!sound) sound = std::make_shared<mixer::Samples>(generate(signal));
  return sound;
}

}  // namespace earshot::scene
