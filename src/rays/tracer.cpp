// Rays are traced in batches, each with its own random numbers and its own histograms. So threads
// can share the batches out, and the histograms are summed in one order.
//
// Three things let two thousand rays do the work of a million.
// - A receiver is a cube that grows as the sound spreads, until nearly every ray crosses it.
// - A batch moves in rounds, after each of which its rays are drawn anew in proportion to their
//   energy. That splits the few rays which have avoided the absorbing walls, and on which the late
//   decay depends.
// - Such rays travel nearly parallel to some walls. So directions are crowded towards the room's
//   axes and planes, and each ray's energy makes up for that (importance sampling).
//
// Lengths here are in mean free paths: the mean distance from one bounce to the next. A packet is
// 32 rays that move together, and a detour is how much further than the direct sound a ray has
// gone.

#include "rays/tracer.h"

#include <algorithm>
#include <numbers>

#include "math/random.h"
#include "simd/vectorized.h"

namespace earshot::rays {
namespace {

/// An octave is over once this fraction of its energy is left.
constexpr float kSpent = 1e-12F;

/// How many packets a batch has once its rays have gone `length`. The later the sound, the more of
/// the room a receiver covers, and the fewer rays are needed.
int packets_at(double length) { return length < 12 ? 8 : length < 24 ? 4 : length < 64 ? 2 : 1; }
/// How far the rays go from one redrawing to the next, once they have gone `length`.
double round_length_at(double length) { return length < 24 ? 4 : 8; }

/// Half the side of a receiver's cube. Sound spreads as by diffusion, with the root of the length
/// travelled. A cube of a quarter of that catches many rays, and blurs the level little.
float reach_at(double length) { return static_cast<float>(0.25 * std::sqrt(length)); }

/// A random number that was drawn unevenly, and the weight that makes up for that.
struct Crowded {
  float value;
  float weight;
};

/// Moves an evenly drawn fraction towards the nearer of 0 and 1, with a `strength` from 0 to 1. The
/// map is a blend with the smoothstep curve, and the weight is the map's slope.
inline Crowded crowded(float even, float strength) {
  return {even + strength * (even * even * (3 - 2 * even) - even),
          1 + strength * (6 * even * (1 - even) - 1)};
}

/// An angle in turns from random bits, moved towards the nearest quarter turn.
inline Crowded crowded_turns(std::uint32_t bits, float strength) {
  const Crowded within = crowded(coarse::fraction(bits << 2), strength);
  return {(static_cast<float>(static_cast<int>(bits >> 30)) + within.value) / 4, within.weight};
}

/// See Packet::favour. The constant keeps a ray with next to no weight from taking over the batch.
inline float favour_for(float weight) { return 1 / (weight + 0.05F); }

struct Packet {
  Vectors position;
  Vectors direction;
  /// How far each ray has yet to go in this round. A ray that has gone further waits at its wall,
  /// and one that has fallen short makes up for it in the next round.
  std::array<float, kPacketRays> left;
  /// How many more bounces each ray can make as an image source's path; -1 once it is not one.
  std::array<int, kPacketRays> image_bounces;
  /// A factor on each ray's chance to be drawn again, so that crowded directions stay crowded.
  std::array<float, kPacketRays> favour;
  std::array<Bands, kPacketRays> energy;  ///< as a fraction of the batch's first energy
};

/// A place where sound is collected, with one batch's share of its Echogram.
struct Receiver {
  FloatVec3 position;
  float distance;  ///< from the source
  std::vector<Arrivals> bins;
};

/// How far each ray of a packet travels inside a receiver's cube, and the bin of that sound.
struct Crossings {
  std::array<float, kPacketRays> chord;
  std::array<int, kPacketRays> bin;
};

/// `round_end` is the length at which a ray's `left` is 0.
EARSHOT_VECTOR_INLINE inline void find_crossings(const Packet& __restrict rays,
                                                 const Hits& __restrict hits,
                                                 const Receiver& receiver, float reach,
                                                 float round_end, Crossings& __restrict crossings) {
  const FloatVec3 centre = receiver.position;
  const float detour_at_end = round_end - receiver.distance;
  const auto last_bin = static_cast<float>(receiver.bins.size() - 1);
  for (int i = 0; i < kPacketRays; ++i) {
    const FloatVec3 offset = centre - rays.position[i];
    const FloatVec3 direction = rays.direction[i];
    float enters = 0;
    float leaves = hits.distance[i];
    // Narrows the ray's stretch to where it lies between the cube's two faces on one axis.
    const auto clip = [&](float to_centre, float along) {
      const float per_step = 1 / (std::abs(along) + 1e-20F);
      const float ahead = along < 0 ? -to_centre : to_centre;
      enters = greater(enters, (ahead - reach) * per_step);
      leaves = lesser(leaves, (ahead + reach) * per_step);
    };
    clip(offset.x, direction.x);
    clip(offset.y, direction.y);
    clip(offset.z, direction.z);
    const float chord = rays.image_bounces[i] < 0 ? leaves - enters : 0;
    crossings.chord[i] = rays.left[i] > 0 ? chord : 0;
    // The sound arrives as the ray's wavefront passes the centre, so a large cube does not blur the
    // time. That can be a little before the direct sound, and then counts as that much after it.
    const float detour = std::abs(detour_at_end - rays.left[i] + dot(offset, direction));
    crossings.bin[i] = static_cast<int>(lesser(Echogram::bin_of(detour), last_bin));
  }
}

EARSHOT_VECTOR_INLINE inline void scale(const Bands& __restrict factors, Bands& __restrict energy) {
  for (std::size_t band = 0; band < energy.size(); ++band) energy[band] *= factors[band];
}

/// Gives one of a ray's `copies` its share of the ray's energy, in the bands that `kept` has at 1.
EARSHOT_VECTOR_INLINE inline void split(const Bands& __restrict energy, float copies,
                                        const Bands& __restrict kept, Bands& __restrict share) {
  for (std::size_t band = 0; band < share.size(); ++band)
    share[band] = energy[band] * kept[band] / copies;
}

EARSHOT_VECTOR_INLINE inline void deposit(const Bands& __restrict energy, float weight,
                                          FloatVec3 from, Arrivals& __restrict bin) {
  const auto add = [&](Bands& sum, float factor) {
    for (std::size_t band = 0; band < sum.size(); ++band) sum[band] += energy[band] * factor;
  };
  add(bin.energy, weight);
  add(bin.first[0], weight * from.x);
  add(bin.first[1], weight * from.y);
  add(bin.first[2], weight * from.z);
  add(bin.second[0], weight * from.x * from.x);
  add(bin.second[1], weight * from.y * from.y);
}

/// Moves each ray that is not waiting to its wall, and mirrors it there.
EARSHOT_VECTOR_INLINE inline void mirror(const Hits& __restrict hits, Packet& __restrict rays) {
  for (int i = 0; i < kPacketRays; ++i) {
    const FloatVec3 direction = rays.direction[i];
    const FloatVec3 normal = hits.normal[i];
    const bool moves = rays.left[i] > 0;
    const float distance = moves ? hits.distance[i] : 0;
    rays.position.set(i, rays.position[i] + direction * distance);
    rays.direction.set(i, direction - normal * (moves ? 2 * dot(direction, normal) : 0));
    rays.left[i] -= distance;
    rays.image_bounces[i] = greater(rays.image_bounces[i] - (moves ? 1 : 0), -1);
  }
}

/// Random directions in which rays leave a wall, with Z along the wall's normal.
struct Departures {
  Vectors direction;
  std::array<float, kPacketRays> weight;  ///< see Crowded
};

/// `counter` is the first of kPacketRays random numbers.
EARSHOT_VECTOR_INLINE inline void draw_departures(std::uint32_t counter, float crowding,
                                                  Departures& __restrict departures) {
  for (int i = 0; i < kPacketRays; ++i) {
    // By Lambert's law, the squared sine of the angle from the normal is even.
    const std::uint32_t bits = coarse::hash(counter + i);
    const Crowded square = crowded(coarse::fraction(bits), crowding);
    const Crowded azimuth = crowded_turns(bits << 16, crowding);
    const auto [sin, cos] = coarse::sincos_turns(azimuth.value);
    const float across = std::sqrt(square.value);
    departures.direction.set(
        i, {across * cos, across * sin, std::sqrt(greater(1 - square.value, 1e-6F))});
    departures.weight[i] = square.weight * azimuth.weight;
  }
}

/// A set of rays that is traced on one thread, independently of the other batches.
class Batch {
 public:
  Batch(const Walls& walls, const Request& request, int index);

  void run(double longest_detour);
  std::vector<Receiver> take_receivers() { return std::move(receivers_); }

 private:
  EARSHOT_VECTOR_INLINE inline void run_round(Packet& rays, double from, double to);
  EARSHOT_VECTOR_INLINE inline void collect(const Packet& rays, const Hits& hits, float reach,
                                            float round_end, Receiver& receiver) const;
  EARSHOT_VECTOR_INLINE inline void scatter(const Hits& hits, int no_wall, Packet& rays);
  EARSHOT_VECTOR_INLINE inline bool redraw(int packets);

  const Walls* walls_;
  double scattering_;
  Random random_;
  Departures departures_{};
  int departures_left_ = 0;  ///< how many of `departures_` are still unused
  /// The fraction of energy that each wall reflects, and then ones, for a ray that waits.
  std::vector<Bands> reflected_;
  std::vector<Receiver> receivers_;
  std::vector<Packet> packets_;
  std::vector<Packet> spare_packets_;
};

Batch::Batch(const Walls& walls, const Request& request, int index)
    : walls_(&walls),
      scattering_(walls.scattering()),
      random_(Random(request.seed).skipped(1 + index).next()),
      packets_(packets_at(0)) {
  for (const Octaves& absorbed : walls.absorption()) {
    Bands& reflected = reflected_.emplace_back();
    for (int octave = 0; octave < kOctaves; ++octave)
      reflected[octave] = static_cast<float>(1 - absorbed[octave]);
  }
  reflected_.emplace_back().fill(1);
  const FloatVec3 source = walls.locate(request.source);
  for (const Vec3& place : request.receivers) {
    const FloatVec3 position = walls.locate(place);
    receivers_.push_back({position, std::sqrt(dot(position - source, position - source)), {}});
  }
  // A batch's directions lie on a Fibonacci spiral. The batches' heights interleave, and
  // 0x9E3779B9 is the golden angle in 2^-32 turns.
  const auto rays = static_cast<float>(packets_.size() * kPacketRays);
  const auto lowest =
      static_cast<float>((index + Random(request.seed).between(0, 1)) / request.batches);
  auto turns = static_cast<std::uint32_t>(random_.next());
  float number = 0;
  for (Packet& packet : packets_) {
    for (int i = 0; i < kPacketRays; ++i, ++number, turns += 0x9E3779B9U) {
      packet.position.set(i, source);
      const float height = 1 - 2 * (number + lowest) / rays;
      const Crowded up = crowded(std::abs(height), 1);
      const Crowded azimuth = crowded_turns(turns, 1);
      packet.direction.set(i,
                           on_sphere((1 - (height < 0 ? -up.value : up.value)) / 2, azimuth.value));
      packet.image_bounces[i] = request.image_order;
      packet.favour[i] = favour_for(up.weight * azimuth.weight);
      std::fill_n(packet.energy[i].begin(), kOctaves, up.weight * azimuth.weight / rays);
    }
  }
}

void Batch::run(double longest_detour) {
  const double span = walls_->span() / walls_->mean_free_path();
  for (double from = 0; from < std::min(longest_detour + span, kMostBounces);) {
    const double to = from + round_length_at(from);
    for (Receiver& receiver : receivers_)
      receiver.bins.resize(static_cast<std::size_t>(Echogram::bin_of(to + span)) + 1);
    const bool goes_on = simd::vectorized([&] {
      for (Packet& packet : packets_) run_round(packet, from, to);
      return redraw(packets_at(to));
    });
    if (!goes_on) return;
    from = to;
  }
}

/// Follows a packet's rays until half of them have gone the length `to`. Waiting for the rest would
/// leave most of each vector idle.
void Batch::run_round(Packet& rays, double from, double to) {
  const auto no_wall = static_cast<int>(reflected_.size()) - 1;
  for (float& left : rays.left) left += static_cast<float>(to - from);
  // A ray bounces about three times in a mean free path at most. The limit is only for rays that
  // rounding has trapped in a corner.
  constexpr int kMostSteps = 64;
  for (int step = 1; step <= kMostSteps; ++step) {
    int moving = 0;
    for (const float left : rays.left) moving += left > 0 ? 1 : 0;
    if (moving <= kPacketRays / 2) return;
    Hits hits;
    walls_->find_hits(rays.position, rays.direction, hits);
    for (Receiver& receiver : receivers_)
      collect(rays, hits, reach_at(from + step), static_cast<float>(to), receiver);
    for (int i = 0; i < kPacketRays; ++i) hits.wall[i] = rays.left[i] > 0 ? hits.wall[i] : no_wall;
    for (int i = 0; i < kPacketRays; ++i) scale(reflected_[hits.wall[i]], rays.energy[i]);
    mirror(hits, rays);
    if (scattering_ > 0) scatter(hits, no_wall, rays);
  }
}

/// Gives new directions to some of the rays that have just met a wall. Those are evenly spaced in
/// the packet from a random start, so the copies of one ray do not all share one fate. A ray
/// that waits has `no_wall` as its wall.
void Batch::scatter(const Hits& hits, int no_wall, Packet& rays) {
  // Crowding makes the rays' total energy stray a little at each scattering. And the more the walls
  // scatter, the less a ray can keep to a plane. This strength gave the steadiest T30.
  const auto crowding = static_cast<float>(0.6 * (1 - scattering_));
  const double spacing = 1 / scattering_;
  for (double place = random_.between(0, 1) * spacing; place < kPacketRays; place += spacing) {
    const auto i = static_cast<int>(place);
    if (hits.wall[i] == no_wall) continue;
    if (departures_left_ == 0) {
      draw_departures(static_cast<std::uint32_t>(random_.next()), crowding, departures_);
      departures_left_ = kPacketRays;
    }
    const FloatVec3 way = departures_.direction[--departures_left_];
    const float weight = departures_.weight[departures_left_];
    const FloatVec3 normal = hits.normal[i];
    const FloatVec3 tangent = hits.tangent[i];
    rays.direction.set(i, tangent * way.x + cross(normal, tangent) * way.y + normal * way.z);
    rays.image_bounces[i] = -1;
    rays.favour[i] = favour_for(weight);
    for (float& energy : rays.energy[i]) energy *= weight;
  }
}

/// Adds to a receiver's bins the energy that the rays carry through its cube on their way to
/// `hits`.
void Batch::collect(const Packet& rays, const Hits& hits, float reach, float round_end,
                    Receiver& receiver) const {
  Crossings crossings;
  find_crossings(rays, hits, receiver, reach, round_end, crossings);
  // The rays that cross are listed first, since a branch on each would be mispredicted.
  std::array<int, kPacketRays> crossing;
  int count = 0;
  for (int i = 0; i < kPacketRays; ++i) {
    crossing[count] = i;
    count += crossings.chord[i] > 0 ? 1 : 0;
  }
  const float per_volume = 1 / walls_->volume_near(receiver.position, reach);
  for (const int i : std::span(crossing).first(count)) {
    deposit(rays.energy[i], crossings.chord[i] * per_volume, rays.direction[i] * -1,
            receiver.bins[crossings.bin[i]]);
  }
}

/// Replaces the rays with `packets` packets of them, by systematic resampling. A ray's chance is
/// the sum of its shares of each octave's energy, and each copy's energy makes up for that chance.
/// Returns false if every octave is spent.
bool Batch::redraw(int packets) {
  Bands totals{};
  for (const Packet& packet : packets_) {
    for (int i = 0; i < kPacketRays; ++i) {
      for (std::size_t band = 0; band < totals.size(); ++band)
        totals[band] += packet.energy[i][band] * packet.favour[i];
    }
  }
  const auto live = std::ranges::count_if(totals, [](float total) { return total > kSpent; });
  if (live == 0) return false;
  Bands copies_per_energy{};
  Bands kept{};
  for (std::size_t band = 0; band < totals.size(); ++band) {
    if (totals[band] <= kSpent) continue;
    copies_per_energy[band] = static_cast<float>(packets * kPacketRays) / (live * totals[band]);
    kept[band] = 1;
  }
  // Rounding can leave the last ray undrawn. It then has no energy.
  spare_packets_.assign(packets, Packet{});
  int drawn = 0;
  // Each ray adds its expected number of copies to `due`, and is drawn once for each whole one.
  auto due = static_cast<float>(random_.between(0, 1));
  for (const Packet& packet : packets_) {
    for (int i = 0; i < kPacketRays; ++i) {
      float copies = 0;
      for (int octave = 0; octave < kOctaves; ++octave)
        copies += packet.energy[i][octave] * copies_per_energy[octave];
      copies *= packet.favour[i];
      for (due += copies; due > 1 && drawn < packets * kPacketRays; due -= 1, ++drawn) {
        Packet& target = spare_packets_[drawn / kPacketRays];
        const int lane = drawn % kPacketRays;
        target.position.set(lane, packet.position[i]);
        target.direction.set(lane, packet.direction[i]);
        target.favour[lane] = packet.favour[i];
        target.left[lane] = packet.left[i];
        target.image_bounces[lane] = packet.image_bounces[i];
        split(packet.energy[i], copies, kept, target.energy[lane]);
      }
    }
  }
  packets_.swap(spare_packets_);
  return true;
}

}  // namespace

std::vector<Echogram> trace(const Walls& walls, const Request& request, const Workers& workers) {
  const double unit = walls.mean_free_path();
  std::vector<std::vector<Receiver>> received(request.batches);
  const auto run = [&](int index) {
    Batch batch(walls, request, index);
    batch.run(request.longest_detour / unit);
    received[index] = batch.take_receivers();
  };
  if (workers) {
    workers(request.batches, run);
  } else {
    for (int index = 0; index < request.batches; ++index) run(index);
  }
  // A direct sound with gain 1 at distance 1 carries an energy of 4 pi through a sphere.
  const auto scale = static_cast<float>(4 * std::numbers::pi / (request.batches * unit * unit));
  std::vector<Echogram> echograms;
  for (std::size_t receiver = 0; receiver < request.receivers.size(); ++receiver) {
    std::vector<Arrivals> sums;
    for (const std::vector<Receiver>& of_batch : received) {
      const std::vector<Arrivals>& bins = of_batch[receiver].bins;
      sums.resize(std::max(sums.size(), bins.size()));
      for (std::size_t bin = 0; bin < bins.size(); ++bin) sums[bin].add(bins[bin], scale);
    }
    echograms.emplace_back(std::move(sums), unit);
  }
  return echograms;
}

}  // namespace earshot::rays
