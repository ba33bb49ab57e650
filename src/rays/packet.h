// A packet is 32 rays that move together. These are the steps that tracer.cpp takes with one, in
// loops that vectorise. Read that file first: it explains the method, the words and the unit of
// length.

#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <type_traits>

#include "rays/echogram.h"
#include "rays/walls.h"
#include "simd/vectorized.h"

namespace earshot::rays {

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

/// See Rays::favour. The constant keeps a ray with next to no weight from taking over the batch.
inline float favour_for(float weight) { return 1 / (weight + 0.05F); }

/// A float for each band that is traced. `kBands` is the size of Bands, or 1 if the walls treat all
/// octaves alike, so that one band stands for them all.
template <std::size_t kBands>
using Energy = std::array<float, kBands>;

/// The band that stands for an octave.
template <std::size_t kBands>
constexpr int band_of(int octave) {
  return kBands == 1 ? 0 : octave;
}

/// Calls `work` for each band. GCC vectorises a loop over several bands badly if it unrolls it
/// first, and a loop over one band would keep it from vectorising the loops around.
template <std::size_t kBands, class Work>
EARSHOT_VECTOR_INLINE inline void for_bands(const Work& work) {
  if constexpr (kBands == 1) {
    work(0);
  } else {
#pragma GCC unroll 1
    for (std::size_t band = 0; band < kBands; ++band) work(band);
  }
}

template <std::size_t kBands>
EARSHOT_VECTOR_INLINE inline void add_scaled(const Energy<kBands>& __restrict energy, float factor,
                                             Energy<kBands>& __restrict sum) {
  for_bands<kBands>([&](std::size_t band) { sum[band] += energy[band] * factor; });
}

/// All that is known of a packet's rays, except their energy.
struct Rays {
  Vectors position;
  Vectors direction;
  /// How far each ray has yet to go in this round. A ray that has gone further waits at its wall,
  /// and one that has fallen short makes up for it in the next round.
  std::array<float, kPacketRays> left;
  /// How many more bounces each ray can make as an image source's path; -1 once it is not one.
  std::array<int, kPacketRays> image_bounces;
  /// A factor on each ray's chance to be drawn again, so that crowded directions stay crowded.
  std::array<float, kPacketRays> favour;
};

template <std::size_t kBands>
struct alignas(64) Packet : Rays {
  std::array<Energy<kBands>, kPacketRays> energy;  ///< as a fraction of the batch's first energy
};

/// How far each ray of a packet travels inside a receiver's cube, and the bin of that sound.
struct alignas(64) Crossings {
  std::array<float, kPacketRays> chord;
  std::array<int, kPacketRays> bin;
};

/// The cube has its faces `reach` from `centre`. `detour_at_end` is the detour at which a ray's
/// `left` is 0.
EARSHOT_VECTOR_INLINE inline void find_crossings(const Rays& __restrict rays,
                                                 const Hits& __restrict hits, FloatVec3 centre,
                                                 float reach, float detour_at_end, float last_bin,
                                                 Crossings& __restrict crossings) {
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

/// Arrivals, with only the bands that are traced.
template <std::size_t kBands>
struct Bin {
  std::array<Energy<kBands>, 4> energy_and_first;
  std::array<Energy<kBands>, 2> second;
};

/// For each ray of a packet, the factors by which its energy goes into each sum of a Bin.
struct alignas(64) Shares {
  std::array<std::array<float, 4>, kPacketRays> energy_and_first;
  std::array<std::array<float, 2>, kPacketRays> second;
};

EARSHOT_VECTOR_INLINE inline void find_shares(const Rays& __restrict rays,
                                              const Crossings& __restrict crossings,
                                              float per_volume, Shares& __restrict shares) {
  for (int i = 0; i < kPacketRays; ++i) {
    const float weight = crossings.chord[i] * per_volume;
    const FloatVec3 from = rays.direction[i] * -1;
    shares.energy_and_first[i][0] = weight;
    shares.energy_and_first[i][1] = weight * from.x;
    shares.energy_and_first[i][2] = weight * from.y;
    shares.energy_and_first[i][3] = weight * from.z;
    shares.second[i][0] = weight * from.x * from.x;
    shares.second[i][1] = weight * from.y * from.y;
  }
}

/// Adds a ray's energy to several sums, each by its own factor.
template <std::size_t kBands, std::size_t kSums>
EARSHOT_VECTOR_INLINE inline void deposit(const Energy<kBands>& energy,
                                          std::array<float, kSums> factors,
                                          std::array<Energy<kBands>, kSums>& sums) {
  // One band is copied, so that no sum can overlap it, and the sums vectorise together.
  const std::conditional_t<kBands == 1, Energy<kBands>, const Energy<kBands>&> own = energy;
  for (std::size_t i = 0; i < kSums; ++i) add_scaled(own, factors[i], sums[i]);
}

/// Leaves each ray the energy that its wall reflects.
template <std::size_t kBands>
EARSHOT_VECTOR_INLINE inline void absorb(const Energy<kBands>* __restrict reflected,
                                         const Hits& __restrict hits,
                                         Packet<kBands>& __restrict rays) {
  for (int i = 0; i < kPacketRays; ++i) {
    const Energy<kBands>& kept = reflected[hits.wall[i]];
    for_bands<kBands>([&](std::size_t band) { rays.energy[i][band] *= kept[band]; });
  }
}

/// Moves each ray that is not waiting to its wall, and mirrors it there.
EARSHOT_VECTOR_INLINE inline void mirror(const Hits& __restrict hits, Rays& __restrict rays) {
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

/// The Fibonacci spiral on which a batch's first directions lie.
struct Spiral {
  float rays;
  float lowest;               ///< the first ray's height, as a fraction of the step between rays
  std::uint32_t first_turns;  ///< the first ray's azimuth, in 2^-32 turns
};

/// Starts a packet of rays at the source. They are those of the spiral from the number `first` on.
template <std::size_t kBands>
EARSHOT_VECTOR_INLINE inline void emit(FloatVec3 source, Spiral spiral, int first, int image_order,
                                       Packet<kBands>& __restrict rays) {
  constexpr std::uint32_t kGoldenAngle = 0x9E3779B9U;  // in 2^-32 turns
  std::array<float, kPacketRays> energies;
  for (int i = 0; i < kPacketRays; ++i) {
    const float height = 1 - 2 * (static_cast<float>(first + i) + spiral.lowest) / spiral.rays;
    const Crowded up = crowded(std::abs(height), 1);
    const Crowded azimuth = crowded_turns(spiral.first_turns + kGoldenAngle * (first + i), 1);
    rays.position.set(i, source);
    rays.direction.set(i, on_sphere((1 - (height < 0 ? -up.value : up.value)) / 2, azimuth.value));
    rays.image_bounces[i] = image_order;
    rays.favour[i] = favour_for(up.weight * azimuth.weight);
    energies[i] = up.weight * azimuth.weight / spiral.rays;
  }
  for (int i = 0; i < kPacketRays; ++i) {
    for (int octave = 0; octave < kOctaves; ++octave)
      rays.energy[i][band_of<kBands>(octave)] = energies[i];
  }
}

/// Finds how many copies each ray of a packet is expected to get when the rays are drawn anew, and
/// leaves it one copy's share of its energy. A band that `kept` has at 0, and not 1, is dropped.
template <std::size_t kBands>
EARSHOT_VECTOR_INLINE inline void split(const Energy<kBands>& __restrict copies_per_energy,
                                        const Energy<kBands>& __restrict kept,
                                        Packet<kBands>& __restrict rays, float* __restrict copies) {
  for (int i = 0; i < kPacketRays; ++i) {
    float sum = 0;
#pragma GCC unroll 8
    for (int octave = 0; octave < kOctaves; ++octave)
      sum += rays.energy[i][band_of<kBands>(octave)] * copies_per_energy[band_of<kBands>(octave)];
    copies[i] = sum * rays.favour[i];
  }
  for (int i = 0; i < kPacketRays; ++i) {
    for_bands<kBands>([&energy = rays.energy[i], &kept, count = copies[i]](std::size_t band) {
      energy[band] = energy[band] * kept[band] / count;
    });
  }
}

}  // namespace earshot::rays
