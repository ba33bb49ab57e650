#include "propagation/tail_tracer.h"

#include <algorithm>
#include <bit>

#include "math/portable.h"
#include "math/random.h"

namespace earshot::propagation {
namespace {

/// A hash of the room's seed, size and walls, so that two rooms with one seed have unlike tails.
/// Sizes count as sound's travel times, and all values are rounded to floats. So a room keeps its
/// hash if it is moved, or written in another unit.
std::uint64_t hash_of(const acoustics::Room& room, const acoustics::Medium& medium) {
  Random random(room.seed);
  const auto mix = [&](double value) {
    const float rounded = static_cast<float>(value) + 0.F;  // -0 becomes 0
    random = Random(random.next() ^ std::bit_cast<std::uint32_t>(rounded));
  };
  for (const auto axis : kAxes) mix(room.size().*axis / medium.speed);
  for (const Octaves& wall : room.absorption) std::ranges::for_each(wall, mix);
  mix(room.scattering);
  return random.next();
}

}  // namespace

TailTracer::TailTracer(const spatial::OutputFormat& format, const acoustics::Medium& medium,
                       const acoustics::Room& room)
    : walls_(rays::walls_of(room)),
      image_order_(room.order),
      length_per_frame_(medium.speed / format.rate),
      corner_(room.min),
      room_seed_(hash_of(room, medium)) {
  if (!format.has_microphones()) return;
  const double spacing = room.mean_free_path() / 4;
  for (const spatial::Microphone& microphone : format.microphones) {
    Vec3 point;
    for (const auto axis : kAxes)
      point.*axis = portable::nearest_whole(microphone.position.*axis / spacing) * spacing;
    const auto index = std::ranges::find(receivers_, point) - receivers_.begin();
    if (index == std::ssize(receivers_)) receivers_.push_back(point);
    microphone_receivers_.push_back(static_cast<int>(index));
  }
}

std::uint64_t TailTracer::seed_of(std::string_view source_name) const {
  return Random::of_name(room_seed_, source_name).next();
}

TailRays TailTracer::trace(const TailSetting& setting, TailRays earlier, bool is_exact,
                           const rays::Workers& workers) const {
  // A receiver catches rays from this far away at least, so rays cannot tell nearer places apart.
  const double reach = is_exact ? 0 : walls_->mean_free_path() / 4;
  TailRays all = std::move(earlier);
  all.resize(receivers_.size());
  // Each receiver is judged alone, so that its rays do not depend on which others there are.
  std::vector<std::size_t> stale;
  std::vector<Vec3> places;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Vec3 place = setting.listener.position + setting.listener.basis.to_world(receivers_[i]);
    if (all[i] && length(all[i]->source - setting.source) <= reach &&
        length(all[i]->receiver - place) <= reach)
      continue;
    stale.push_back(i);
    places.push_back(place);
  }
  if (stale.empty()) return all;
  std::vector<rays::Echogram> echograms =
      rays::trace(*walls_,
                  {setting.source, places, image_order_,
                   static_cast<double>(setting.frames) * length_per_frame_, setting.seed},
                  workers);
  for (std::size_t i = 0; i < stale.size(); ++i) {
    all[stale[i]] = std::make_shared<const ReceivedRays>(
        ReceivedRays{setting.source, places[i], std::move(echograms[i])});
  }
  return all;
}

}  // namespace earshot::propagation
