#include "inputs/sound_library.h"

#include "files/reading.h"
#include "inputs/paged_sound.h"
#include "spatial/hrtf/sofa.h"

namespace earshot::inputs {

LoadedSound SoundLibrary::load(const SoundFile& file) {
  const std::lock_guard lock(mutex_);
  SoundFile key = file;
  key.path = files::identity_of(file.path);
  if (const auto known = files_.find(key); known != files_.end()) return known->second;
  make_room();
  const LoadedSound& loaded = files_.emplace(key, decode(file)).first->second;
  samples_added_ += loaded.sound->store ? kMostSamplesHeld : loaded.sound->planes.size();
  return loaded;
}

Sound SoundLibrary::load(const Signal& signal) {
  const std::lock_guard lock(mutex_);
  if (const auto known = signals_.find(signal); known != signals_.end()) return known->second;
  make_room();
  sound::Samples sound{signal.rate};
  if (signal.frames > kMostSamplesHeld / 8) {
    sound.store = paged_sound(signal.frames, 1, [signal](Frame first, std::span<float> out) {
      generate(signal, first, out);
    });
  } else {
    sound.planes.resize(signal.frames);
    generate(signal, 0, sound.planes);
  }
  samples_added_ += std::min(signal.frames, kMostSamplesHeld);
  return signals_[signal] = std::make_shared<sound::Samples>(std::move(sound));
}

LoadedHrtf SoundLibrary::load_hrtf(const std::filesystem::path& file, int rate,
                                   spatial::Binaural method) {
  const std::lock_guard lock(mutex_);
  LoadedHrtf& loaded = hrtfs_[{files::identity_of(file), rate, method}];
  if (!loaded.hrtf) {
    std::vector<std::string> warnings;
    const auto set = std::make_shared<spatial::HrirSet>(spatial::read_sofa(file, &warnings));
    if (const auto cut = spatial::cut_responses(*set, file, method)) warnings.push_back(*cut);
    loaded = {spatial::make_hrtf(method, set, rate), std::move(warnings)};
  }
  return loaded;
}

/// A batch may go through more sound than fits in memory, so those not in use are let go at times.
void SoundLibrary::make_room() {
  constexpr std::size_t kSamplesKept = std::size_t{1} << 27;
  if (samples_added_ < kSamplesKept) return;
  samples_added_ = 0;
  std::erase_if(files_, [](const auto& entry) { return entry.second.sound.use_count() == 1; });
  std::erase_if(signals_, [](const auto& entry) { return entry.second.use_count() == 1; });
}

}  // namespace earshot::inputs
