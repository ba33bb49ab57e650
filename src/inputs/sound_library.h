#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>

#include "inputs/signals.h"
#include "inputs/sound_file.h"
#include "spatial/hrtf/hrtf.h"

namespace earshot::inputs {

struct LoadedHrtf {
  std::shared_ptr<const spatial::Hrtf> hrtf;
  std::vector<std::string> warnings;
};

/// Decodes or generates each sound once, however many sources and scenes use it. Thread-safe.
class SoundLibrary {
 public:
  /// Throws InputError.
  LoadedSound load(const SoundFile& file);
  Sound load(const Signal& signal);

  LoadedHrtf load_hrtf(const std::filesystem::path& file, int rate, spatial::Binaural method);

 private:
  void make_room();

  std::mutex mutex_;
  std::map<SoundFile, LoadedSound> files_;
  std::map<Signal, Sound> signals_;
  std::map<std::tuple<std::filesystem::path, int, spatial::Binaural>, LoadedHrtf> hrtfs_;
  std::size_t samples_added_ = 0;  ///< since `make_room` last let go of sounds
};

}  // namespace earshot::inputs
