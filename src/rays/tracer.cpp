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
#include <bit>
#include <numbers>

#include "containers/aligned.h"
#include "math/random.h"
#include "rays/packet.h"
#include "simd/vectorized.h"

namespace earshot::rays {
namespace {

template <class Value>
using AlignedVector = std::vector<Value, CacheLineAllocator<Value>>;

/// An octave is over once this fraction of its energy is left.
constexpr float kSpent = 1e-12F;

constexpr int kMostPackets = 8;
constexpr int kMostRays = kMostPackets * kPacketRays;

/// How many packets a batch has once its rays have gone `length`. The later the sound, the more of
/// the room a receiver covers, and the fewer rays are needed.
int packets_at(double length) {
  return length < 12 ? kMostPackets : length < 24 ? 4 : length < 64 ? 2 : 1;
}
/// How far the rays go from one redrawing to the next, once they have gone `length`.
double round_length_at(double length) { return length < 24 ? 4 : 8; }

/// Half the side of a receiver's cube. Sound spreads as by diffusion, with the root of the length
/// travelled. A cube of a quarter of that catches many rays, and blurs the level little.
float reach_at(double length) { return static_cast<float>(0.25 * std::sqrt(length)); }

/// A place where sound is collected, with one batch's share of its Echogram.
template <std::size_t kBands>
struct Receiver {
  FloatVec3 position;
  float distance;  ///< from the source
  AlignedVector<Bin<kBands>> bins;
};

/// A set of rays that is traced on one thread, independently of the other batches.
template <std::size_t kBands>
class Batch {
 public:
  Batch(const Walls& walls, const Request& request, int index);

  void run(double longest_detour);
  std::vector<Receiver<kBands>> take_receivers() { return std::move(receivers_); }

 private:
  EARSHOT_VECTOR_INLINE inline void run_round(Packet<kBands>& rays, double from, double to);
  EARSHOT_VECTOR_INLINE inline void collect(const Packet<kBands>& rays, const Hits& hits,
                                            float reach, float round_end,
                                            Receiver<kBands>& receiver) const;
  EARSHOT_VECTOR_INLINE inline void scatter(const Hits& hits, int no_wall, Packet<kBands>& rays);
  EARSHOT_VECTOR_INLINE inline bool redraw(int packets);

  const Walls* walls_;
  double scattering_;
  bool wants_directions_;
  Random random_;
  Departures departures_{};
  int departures_left_ = 0;  ///< how many of `departures_` are still unused
  /// The fraction of energy that each wall reflects, and then ones, for a ray that waits.
  AlignedVector<Energy<kBands>> reflected_;
  std::vector<Receiver<kBands>> receivers_;
  std::vector<Packet<kBands>> packets_;
  std::vector<Packet<kBands>> spare_packets_;
};

template <std::size_t kBands>
Batch<kBands>::Batch(const Walls& walls, const Request& request, int index)
    : walls_(&walls),
      scattering_(walls.scattering()),
      wants_directions_(request.wants_directions),
      random_(Random(request.seed).skipped(1 + index).next()),
      packets_(kMostPackets) {
  for (const Octaves& absorbed : walls.absorption()) {
    Energy<kBands>& reflected = reflected_.emplace_back();
    for (int octave = 0; octave < kOctaves; ++octave)
      reflected[band_of<kBands>(octave)] = static_cast<float>(1 - absorbed[octave]);
  }
  reflected_.emplace_back().fill(1);
  const FloatVec3 source = walls.locate(request.source);
  for (const Vec3& place : request.receivers) {
    const FloatVec3 position = walls.locate(place);
    receivers_.push_back({position, std::sqrt(dot(position - source, position - source)), {}});
  }
  // The heights of the batches' spirals interleave.
  const Spiral spiral{
      static_cast<float>(packets_.size() * kPacketRays),
      static_cast<float>((index + Random(request.seed).between(0, 1)) / request.batches),
      static_cast<std::uint32_t>(random_.next())};
  simd::vectorized([&] {
    for (int packet = 0; packet < kMostPackets; ++packet)
      emit(source, spiral, packet * kPacketRays, request.image_order, packets_[packet]);
  });
}

template <std::size_t kBands>
void Batch<kBands>::run(double longest_detour) {
  const double span = walls_->span() / walls_->mean_free_path();
  for (double from = 0; from < std::min(longest_detour + span, kMostBounces);) {
    const double to = from + round_length_at(from);
    for (Receiver<kBands>& receiver : receivers_)
      receiver.bins.resize(static_cast<std::size_t>(Echogram::bin_of(to + span)) + 1);
    const bool goes_on = simd::vectorized([&] {
      for (Packet<kBands>& packet : packets_) run_round(packet, from, to);
      return redraw(packets_at(to));
    });
    if (!goes_on) return;
    from = to;
  }
}

/// Follows a packet's rays until half of them have gone the length `to`. Waiting for the rest would
/// leave most of each vector idle.
template <std::size_t kBands>
void Batch<kBands>::run_round(Packet<kBands>& rays, double from, double to) {
  const auto no_wall = static_cast<int>(reflected_.size()) - 1;
  for (float& left : rays.left) left += static_cast<float>(to - from);
  // A ray bounces about three times in a mean free path at most. The limit is only for rays that
  // rounding has trapped in a corner.
  constexpr int kMostSteps = 64;
  for (int step = 1; step <= kMostSteps; ++step) {
    int moving = 0;
    for (const float left : rays.left) moving += left > 0 ? 1 : 0;
    if (moving <= kPacketRays / 2) return;
    alignas(64) Hits hits;
    walls_->find_hits(rays.position, rays.direction, hits);
    for (Receiver<kBands>& receiver : receivers_)
      collect(rays, hits, reach_at(from + step), static_cast<float>(to), receiver);
    for (int i = 0; i < kPacketRays; ++i) hits.wall[i] = rays.left[i] > 0 ? hits.wall[i] : no_wall;
    absorb(reflected_.data(), hits, rays);
    mirror(hits, rays);
    if (scattering_ > 0) scatter(hits, no_wall, rays);
  }
}

/// Gives new directions to some of the rays that have just met a wall. Those are evenly spaced in
/// the packet from a random start, so the copies of one ray do not all share one fate. A ray
/// that waits has `no_wall` as its wall.
template <std::size_t kBands>
void Batch<kBands>::scatter(const Hits& hits, int no_wall, Packet<kBands>& rays) {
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
template <std::size_t kBands>
void Batch<kBands>::collect(const Packet<kBands>& rays, const Hits& hits, float reach,
                            float round_end, Receiver<kBands>& receiver) const {
  Crossings crossings;
  find_crossings(rays, hits, receiver.position, reach, round_end - receiver.distance,
                 static_cast<float>(receiver.bins.size() - 1), crossings);
  // The rays that cross get a bit each, since a branch on each would be mispredicted.
  static_assert(kPacketRays <= 32);
  std::uint32_t crossing = 0;
  for (int i = 0; i < kPacketRays; ++i) crossing |= (crossings.chord[i] > 0 ? 1U : 0U) << i;
  const float per_volume = 1 / walls_->volume_near(receiver.position, reach);
  Bin<kBands>* const bins = receiver.bins.data();
  const bool wants_directions = wants_directions_;
  Shares shares;
  if (wants_directions) find_shares(rays, crossings, per_volume, shares);
  for (; crossing != 0; crossing &= crossing - 1) {
    const int i = std::countr_zero(crossing);
    Bin<kBands>& bin = bins[crossings.bin[i]];
    if (wants_directions) {
      deposit(rays.energy[i], shares.energy_and_first[i], bin.energy_and_first);
      deposit(rays.energy[i], shares.second[i], bin.second);
    } else {
      add_scaled(rays.energy[i], crossings.chord[i] * per_volume, bin.energy_and_first[0]);
    }
  }
}

/// Replaces the rays with `packets` packets of them, by systematic resampling. A ray's chance is
/// the sum of its shares of each octave's energy, and each copy's energy makes up for that chance.
/// Returns false if every octave is spent.
template <std::size_t kBands>
bool Batch<kBands>::redraw(int packets) {
  Energy<kBands> totals{};
  for (const Packet<kBands>& packet : packets_) {
    for (int i = 0; i < kPacketRays; ++i) add_scaled(packet.energy[i], packet.favour[i], totals);
  }
  int live = 0;
  for (int octave = 0; octave < kOctaves; ++octave)
    live += totals[band_of<kBands>(octave)] > kSpent ? 1 : 0;
  if (live == 0) return false;
  Energy<kBands> copies_per_energy{};
  Energy<kBands> kept{};
  for (std::size_t band = 0; band < totals.size(); ++band) {
    if (totals[band] <= kSpent) continue;
    copies_per_energy[band] = static_cast<float>(packets * kPacketRays) / (live * totals[band]);
    kept[band] = 1;
  }
  std::array<float, kMostRays> copies;
  int rays = 0;
  for (Packet<kBands>& packet : packets_) {
    split(copies_per_energy, kept, packet, &copies[rays]);
    rays += kPacketRays;
  }
  // Each ray adds its expected number of copies to `due`, and is drawn once for each whole one. A
  // loop over those would be mispredicted, so a ray only marks the place of its first copy.
  std::array<int, kMostRays + 1> marks{};
  int drawn = 0;
  auto due = greater(static_cast<float>(random_.between(0, 1)), 1e-38F);  // never 0
  for (int ray = 0; ray < rays; ++ray) {
    due += copies[ray];
    const float whole = std::ceil(due) - 1;
    due -= whole;
    marks[drawn] = ray;
    drawn = lesser(drawn + static_cast<int>(whole), packets * kPacketRays);
  }
  spare_packets_.resize(packets);
  // Rounding can leave the last ray undrawn. It then has no energy.
  std::fill(spare_packets_.begin() + drawn / kPacketRays, spare_packets_.end(), Packet<kBands>{});
  for (int copy = 0, ray = 0; copy < drawn; ++copy) {
    ray = greater(ray, marks[copy]);
    const Packet<kBands>& packet = packets_[ray / kPacketRays];
    const int i = ray % kPacketRays;
    Packet<kBands>& target = spare_packets_[copy / kPacketRays];
    const int lane = copy % kPacketRays;
    target.position.set(lane, packet.position[i]);
    target.direction.set(lane, packet.direction[i]);
    target.favour[lane] = packet.favour[i];
    target.left[lane] = packet.left[i];
    target.image_bounces[lane] = packet.image_bounces[i];
    target.energy[lane] = packet.energy[i];
  }
  packets_.swap(spare_packets_);
  return true;
}

/// Adds a batch's bins, times `factor`, to the sums of all batches.
template <std::size_t kBands>
EARSHOT_VECTOR_INLINE inline void add_bins(const AlignedVector<Bin<kBands>>& bins, float factor,
                                           AlignedVector<Bin<kBands>>& sums) {
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    for (int i = 0; i < 4; ++i)
      add_scaled(bins[bin].energy_and_first[i], factor, sums[bin].energy_and_first[i]);
    for (int i = 0; i < 2; ++i) add_scaled(bins[bin].second[i], factor, sums[bin].second[i]);
  }
}

template <std::size_t kBands>
Arrivals arrivals_in(const Bin<kBands>& bin) {
  const auto in_octaves = [](const Energy<kBands>& energy) {
    Bands bands{};
    for (int octave = 0; octave < kOctaves; ++octave)
      bands[octave] = energy[band_of<kBands>(octave)];
    return bands;
  };
  const auto& [energy, x, y, z] = bin.energy_and_first;
  return {in_octaves(energy),
          {in_octaves(x), in_octaves(y), in_octaves(z)},
          {in_octaves(bin.second[0]), in_octaves(bin.second[1])}};
}

template <std::size_t kBands>
std::vector<Echogram> trace_bands(const Walls& walls, const Request& request,
                                  const Workers& workers) {
  const double unit = walls.mean_free_path();
  std::vector<std::vector<Receiver<kBands>>> received(request.batches);
  const auto run = [&](int index) {
    Batch<kBands> batch(walls, request, index);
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
    AlignedVector<Bin<kBands>> sums;
    for (const std::vector<Receiver<kBands>>& of_batch : received) {
      const AlignedVector<Bin<kBands>>& bins = of_batch[receiver].bins;
      sums.resize(std::max(sums.size(), bins.size()));
      simd::vectorized([&] { add_bins(bins, scale, sums); });
    }
    std::vector<Arrivals> arrivals;
    arrivals.reserve(sums.size() + 1);  // an Echogram adds one
    for (const Bin<kBands>& sum : sums) arrivals.push_back(arrivals_in(sum));
    echograms.emplace_back(std::move(arrivals), unit);
  }
  return echograms;
}

}  // namespace

std::vector<Echogram> trace(const Walls& walls, const Request& request, const Workers& workers) {
  return std::ranges::all_of(walls.absorption(), is_flat)
             ? trace_bands<1>(walls, request, workers)
             : trace_bands<std::tuple_size_v<Bands>>(walls, request, workers);
}

}  // namespace earshot::rays
