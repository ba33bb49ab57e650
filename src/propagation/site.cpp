#include "propagation/site.h"

#include <algorithm>
#include <map>

#include "dsp/octave_filter.h"
#include "propagation/traced_tails.h"

namespace earshot::propagation {

Site::Site(const spatial::OutputFormat& format, const acoustics::Medium& medium,
           const std::optional<acoustics::Room>& room,
           std::span<const acoustics::Attenuation> tail_shapes, double first_listener_gain,
           const Components& components)
    : tail_send_gain_(first_listener_gain > 0 ? first_listener_gain : 1),
      plays_late_(components.late) {
  if (medium.air) {
    air_ = std::make_shared<dsp::LossFilters>(
        format.rate, [air = *medium.air](double hertz) { return air.nepers_a_meter(hertz); });
  }
  const std::span microphones =
      format.has_microphones() ? format.microphones : std::span<const spatial::Microphone>();
  for (const spatial::Microphone& microphone : microphones) ears_.push_back(microphone.position);
  const Geometry direct{.transmission = {.air = air_.get()}, .plays_unspatialised = false};
  // The main path exists even if it is not heard, since it feeds the tails and effect slots. With
  // microphones, it plays only unspatialised sounds, and the paths to the microphones play the
  // rest.
  geometries_.push_back(direct);
  geometries_[0].transmission.is_heard = components.direct && microphones.empty();
  geometries_[0].plays_unspatialised = components.direct;
  if (components.direct && !microphones.empty()) add_paths(direct, microphones);
  if (!room) return;

  // Image sources with the same wall gains share one filter.
  std::map<Octaves, const dsp::BlockFilter*> designed;
  for (const auto& [mirror, gains] :
       components.early ? image_sources(*room) : std::vector<acoustics::ImageSource>()) {
    Geometry image = direct;
    image.mirror = mirror;
    if (is_flat(gains)) {
      // Walls with the same gain in every octave need no filter.
      image.gain = gains[0];
    } else {
      const dsp::BlockFilter*& filter = designed[gains];
      if (filter == nullptr)
        filter = walls_
                     .emplace_back(std::make_shared<dsp::BlockFilter>(
                         dsp::design_octave_filter(gains, format.rate)))
                     .get();
      image.transmission.walls = filter;
    }
    add_paths(image, microphones);
  }
  if (!room->has_tail || !components.late) return;
  typical_distance_ = room->typical_distance();
  const auto decay = acoustics::decay_of(*room, medium);
  for (const acoustics::Attenuation& shape : tail_shapes) {
    tails_.emplace_back(*room, medium, decay, shape);
    tail_frames_ = std::max(tail_frames_, tails_.back().frames(format.rate));
  }
  if (!room->has_traced_tail() || tails_.empty()) return;
  traced_tails_ = std::make_shared<TracedTails>(format, medium, *room);
  geometries_.push_back({.transmission = {.is_heard = false},
                         .plays_unspatialised = false,
                         .feeds_traced_tail = true});
}

/// Adds a path for each microphone, or one to the listener if there are no microphones.
void Site::add_paths(Geometry geometry, std::span<const spatial::Microphone> microphones) {
  if (microphones.empty()) geometries_.push_back(geometry);
  for (int index = 0; index < std::ssize(microphones); ++index) {
    geometry.transmission.microphone = index;
    geometry.ear = microphones[index].position;
    geometries_.push_back(geometry);
  }
}

int Site::tail_for(const acoustics::Attenuation& attenuation) const {
  const auto found =
      std::ranges::find(tails_, attenuation.shape_beyond(typical_distance_), &LateTail::shape);
  return found == tails_.end() ? 0 : static_cast<int>(found - tails_.begin());
}

}  // namespace earshot::propagation
