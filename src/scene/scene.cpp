#include "scene/scene.h"

#include <algorithm>

#include "files/reading.h"

namespace earshot::scene {

audiofile::FileFormat Output::file_format(const std::filesystem::path& path) const {
  audiofile::FileFormat format =
      audiofile::format_for(path, encoding, device.rate, device.channel_set());
  format.wav_header = wav_header;
  return format;
}

bool Scene::reads(const std::filesystem::path& path) const {
  return std::ranges::count(inputs, files::identity_of(path), &Input::identity) > 0;
}

acoustics::Medium Scene::medium() const {
  return {world.initial(al::Attribute::speed_of_sound),
          world.initial(al::Attribute::meters_per_unit), space.air};
}

acoustics::Attenuation Scene::attenuation_of(const Source& source) const {
  using enum al::Attribute;
  const Settings& own = source.settings;
  const tracks::Track* curve = own.find(distance_curve);
  const al::ModelInfo* info = own.model != nullptr ? own.model : world.model;
  return {info != nullptr ? info->model : acoustics::DistanceModel{},
          {own.initial(reference_distance), own.initial(max_distance), own.initial(rolloff_factor)},
          curve != nullptr ? curve->piece_at(0).setting.curve() : nullptr};
}

std::int64_t Scene::count_al_sources() const {
  std::int64_t count = 0;
  for (const Source& source : sources) count += source.pool_size;
  return count;
}

}  // namespace earshot::scene
