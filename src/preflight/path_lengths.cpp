#include "preflight/path_lengths.h"

#include <algorithm>

#include "acoustics/orientation.h"
#include "sound/resampler.h"

namespace earshot::preflight {
namespace {

Vec3 first_vector(const scene::Settings& settings, al::Attribute attribute) {
  const tracks::Track* track = settings.find(attribute);
  return track != nullptr ? track->value_at(0) : al::info(attribute).initial;
}

/// The place of each microphone, or else of the listener.
std::vector<Vec3> ears_of(const scene::Scene& scene) {
  const Vec3 listener = first_vector(scene.listener, al::Attribute::position);
  if (!scene.output.device.has_microphones()) return {listener};
  const acoustics::Basis basis =
      acoustics::basis_from(first_vector(scene.listener, al::Attribute::at),
                            first_vector(scene.listener, al::Attribute::up));
  std::vector<Vec3> ears;
  for (const spatial::Microphone& microphone : scene.output.device.microphones)
    ears.push_back(listener + basis.to_world(microphone.position));
  return ears;
}

}  // namespace

PathLengths path_lengths(const scene::Scene& scene) {
  const Vec3 source = first_vector(scene.sources.front().settings, al::Attribute::position);
  const std::vector<acoustics::ImageSource> images =
      scene.space.room ? image_sources(*scene.space.room) : std::vector<acoustics::ImageSource>();
  PathLengths lengths;
  for (const Vec3& ear : ears_of(scene)) {
    lengths.direct.push_back(length(source - ear));
    lengths.longest = std::max(lengths.longest, lengths.direct.back());
    for (const acoustics::ImageSource& image : images) {
      lengths.reflected.push_back(length(image.mirror.image_of_point(source) - ear));
      if (lengths.reflected.back() <= lengths.longest) continue;
      lengths.longest = lengths.reflected.back();
      lengths.farthest = image.mirror;
    }
  }
  return lengths;
}

double shortest_causal_length(const scene::Scene& scene) {
  const spatial::OutputFormat& format = scene.output.device;
  return sound::reach_of(format.interpolation, /*step=*/1) / format.rate * scene.medium().speed;
}

}  // namespace earshot::preflight
