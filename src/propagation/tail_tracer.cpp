#include "propagation/tail_tracer.h"

#include <algorithm>
#include <bit>

#include "math/portable.h"
#include "math/random.h"

namespace earshot::propagation {
namespace {

/// A hash of the room's seed, size and walls, so that two rooms with one seed have unlike tails.
std::uint64_t hash_of(const acoustics::Room& room) {
  Random random(room.seed);
  const auto mix = [&](double value) {
    random = Random(random.next() ^ std::bit_cast<std::uint64_t>(value + 0.0));  // -0 becomes 0
  };
  for (const auto axis : kAxes) mix(room.size().*axis);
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
      room_seed_(hash_of(room)) {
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

std::vector<Vec3> TailTracer::receivers_at(const Stance& listener) const {
  std::vector<Vec3> places = receivers_;
  for (Vec3& place : places) place = listener.position + listener.basis.to_world(place);
  return places;
}

TailRays TailTracer::trace(const TailSetting& setting, const rays::Workers& workers) const {
  TailRays traced{setting.source, receivers_at(setting.listener), {}};
  traced.echograms =
      rays::trace(*walls_,
                  {setting.source, traced.receivers, image_order_,
                   static_cast<double>(setting.frames) * length_per_frame_, setting.seed},
                  workers);
  return traced;
}

bool TailTracer::is_near(const TailRays& rays, const TailSetting& setting) const {
  // A ray is caught at least this far from a receiver, so the rays cannot tell less apart.
  const auto is_close = [reach = walls_->mean_free_path() / 4](const Vec3& a, const Vec3& b) {
    return length(a - b) < reach;
  };
  return is_close(rays.source, setting.source) &&
         std::ranges::equal(rays.receivers, receivers_at(setting.listener), is_close);
}

}  // namespace earshot::propagation
