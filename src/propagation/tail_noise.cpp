#include "propagation/tail_noise.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "simd/vectorized.h"

namespace earshot::propagation {
namespace {

using Amplitudes = TailWaves::Amplitudes;
using Directions = TailWaves::Directions;

/// The frames from one response of a moving source to the next: a power of two, about 0.1 s.
int period_at(int rate) {
  return static_cast<int>(std::clamp(std::bit_ceil(rate * 7U / 100), 1024U, 32768U));
}

/// The frames of a hop: a power of two, about 5 to 20 ms, and short against the decay.
int hop_for(double seconds, int rate) {
  const auto frames = static_cast<int>(std::clamp(seconds / 48, 0.006, 0.024) * rate);
  return static_cast<int>(std::bit_floor<unsigned>(std::clamp(frames, 64, TailWaves::kLongestHop)));
}

EARSHOT_VECTOR_INLINE inline void find_amplitudes(int count, const float* __restrict gains,
                                                  const float* __restrict turns,
                                                  Amplitudes& __restrict amplitudes) {
  for (int i = 0; i < count; ++i) {
    const auto [sin, cos] = coarse::sincos_turns(turns[i]);
    amplitudes.real[i] = gains[i] * cos;
    amplitudes.imaginary[i] = gains[i] * sin;
  }
}

/// A microphone in the world's coordinates.
struct PlacedMicrophone {
  FloatVec3 lead;  ///< its offset from the listener, in seconds of sound's travel
  FloatVec3 axis;  ///< its direction, times the share of its pattern that is not omnidirectional
  float omni_share;
};

/// The waves as a microphone hears them. Its pattern acts on `own`, the directions at its receiver.
/// Its phases come from `common`, the directions at the listener, so that they tie all microphones
/// together.
EARSHOT_VECTOR_INLINE inline void hear_at(PlacedMicrophone microphone, int count,
                                          const float* __restrict hertz,
                                          const float* __restrict gains,
                                          const float* __restrict turns, const Directions& common,
                                          const Directions& own, Amplitudes& __restrict heard) {
  for (int i = 0; i < count; ++i) {
    const float gain = gains[i] * (microphone.omni_share + dot(microphone.axis, own[i]));
    const auto [sin, cos] =
        coarse::sincos_turns(turns[i] + hertz[i] * dot(microphone.lead, common[i]));
    heard.real[i] = gain * cos;
    heard.imaginary[i] = gain * sin;
  }
}

/// Finds each wave's place in a DirectionTable, from its direction in the world and its frequency's
/// row. `basis` is the listener's orientation.
EARSHOT_VECTOR_INLINE inline void find_places(const acoustics::Basis& basis, int count,
                                              const Directions& __restrict directions,
                                              const int* __restrict rows, int* __restrict places) {
  const FloatVec3 right = FloatVec3::of(basis.right);
  const FloatVec3 up = FloatVec3::of(basis.up);
  const FloatVec3 back = FloatVec3::of(basis.back);
  for (int i = 0; i < count; ++i) {
    const FloatVec3 world = directions[i];
    places[i] = rows[i] + spatial::DirectionTable::cell_of(
                              {dot(world, right), dot(world, up), dot(world, back)});
  }
}

/// The waves as one channel of a DirectionTable hears them.
EARSHOT_VECTOR_INLINE inline void hear_in(const spatial::DirectionTable& table, int channel,
                                          int count, const int* __restrict places,
                                          const Amplitudes& __restrict waves,
                                          Amplitudes& __restrict heard) {
  std::array<spatial::DirectionTable::Gain, TailWaves::kRoom> gains;
  for (int i = 0; i < count; ++i) gains[i] = table.gain(places[i], channel);
  for (int i = 0; i < count; ++i) {
    heard.real[i] = waves.real[i] * gains[i].real - waves.imaginary[i] * gains[i].imaginary;
    heard.imaginary[i] = waves.real[i] * gains[i].imaginary + waves.imaginary[i] * gains[i].real;
  }
}

}  // namespace

TailNoise::TailNoise(const spatial::OutputFormat& format, const acoustics::Medium& medium,
                     const TailTracer& tracer, double seconds)
    : tracer_(&tracer),
      channels_(format.channels()),
      length_per_frame_(medium.speed / format.rate),
      lag_frames_(format.binaural() ? format.hrtf->most_lag_seconds() * format.rate : 0),
      partitioning_(period_at(format.rate)),
      waves_(hop_for(seconds, format.rate), format.rate, medium),
      speed_(medium.speed) {
  if (format.has_microphones() || format.layout == spatial::Layout::mono) {
    microphones_ =
        format.has_microphones() ? format.microphones : std::vector{spatial::Microphone{}};
    return;
  }
  table_.emplace(format);
  for (int hop = 0; hop < 2; ++hop) {
    for (int i = 0; i < waves_.count(); ++i)
      table_rows_.push_back(table_->row_at(waves_.hertz(hop)[i]));
  }
}

double TailNoise::distance_to(int channel, const TailSetting& setting) const {
  const Vec3 offset = table_ ? Vec3{} : microphones_[channel].position;
  return length(setting.listener.position + setting.listener.basis.to_world(offset) -
                setting.source);
}

Frame TailNoise::onset_at(double distance) const {
  // The limit is for places far outside the room, which a scene can have after its end.
  return static_cast<Frame>(std::min(distance, tracer_->span()) / length_per_frame_ + lag_frames_) +
         1;
}

Frame TailNoise::frames_of(const TailSetting& setting) const {
  double furthest = 0;
  for (int channel = 0; channel < channels_; ++channel)
    furthest = std::max(furthest, distance_to(channel, setting));
  return onset_at(furthest) + setting.frames;
}

void TailNoise::write(const TailSetting& setting, const TailRays& rays, int index,
                      std::span<const Stance> listener, dsp::Planes out) const {
  const int period = partitioning_.period();
  const Frame first = Frame{index} * period;
  const Frame end = frames_of(setting);
  for (int i = 0; i < std::ssize(listener) && first + (i - 1) * waves_.hop() < end; ++i)
    add_hop(setting, rays, first / waves_.hop() + i, listener[i], first, out);
  std::vector<float> envelope(period);
  for (int channel = 0; channel < channels_; ++channel) {
    if (channel == 0 || !table_)
      find_envelope(setting, rays[tracer_->receiver_of(channel)]->echogram,
                    distance_to(channel, setting), first, envelope);
    simd::vectorized([period, taps = out[channel], gains = envelope.data()] {
      for (int i = 0; i < period; ++i) taps[i] *= gains[i];
    });
  }
}

/// Adds the waves of one hop to the piece that begins at the frame `first`.
void TailNoise::add_hop(const TailSetting& setting, const TailRays& rays, Frame hop,
                        const Stance& listener, Frame first, dsp::Planes out) const {
  const int count = waves_.count();
  const double hop_length = waves_.hop() * length_per_frame_;
  // How much further than the direct sound this hop's sound has travelled to a receiver.
  const auto detour_at = [&](int receiver) {
    return static_cast<double>(hop) * hop_length - lag_frames_ * length_per_frame_ -
           length(rays[receiver]->receiver - rays[receiver]->source);
  };
  // Directions are taken over a longer time as the tail gets smoother, to even out the rays' noise.
  const auto around = [&](int receiver) {
    const double detour = detour_at(receiver);
    const double reach = std::max(hop_length, detour / 4);
    return rays[receiver]->echogram.between(detour - reach, detour + reach);
  };
  TailWaves::Values gains;
  const auto find_gains = [&](int receiver, const rays::Arrivals& nearby) {
    const double detour = detour_at(receiver);
    rays::Arrivals own =
        rays[receiver]->echogram.between(detour - hop_length / 2, detour + hop_length / 2);
    own.add(nearby, 1e-6F);  // for a hop that has no energy of its own
    waves_.find_gains(hop, own.energy, gains);
  };
  TailWaves::Values turns;
  waves_.draw_phases(setting.seed, hop, tracer_->in_room(setting.source),
                     tracer_->in_room(listener.position), turns);
  const rays::Arrivals at_listener = around(0);
  Directions common;
  const auto needs_directions = [](const spatial::Microphone& microphone) {
    return microphone.omni_share != 1 || microphone.position != Vec3{};
  };
  if (table_ || std::ranges::any_of(microphones_, needs_directions))
    waves_.draw_directions(setting.seed, hop, at_listener, common);
  find_gains(0, at_listener);
  Amplitudes centre;
  simd::vectorized([&] { find_amplitudes(count, gains.data(), turns.data(), centre); });

  std::array<int, TailWaves::kRoom> places;
  if (table_) {
    simd::vectorized([&] {
      find_places(listener.basis, count, common, &table_rows_[hop % 2 * count], places.data());
    });
  }
  Directions own;
  Amplitudes heard;
  for (int channel = 0, receiver = 0; channel < channels_; ++channel) {
    const bool is_plain = !table_ && !needs_directions(microphones_[channel]);
    if (table_) {
      simd::vectorized([&] { hear_in(*table_, channel, count, places.data(), centre, heard); });
    } else if (!is_plain) {
      if (tracer_->receiver_of(channel) != receiver) {
        receiver = tracer_->receiver_of(channel);
        const rays::Arrivals nearby = around(receiver);
        find_gains(receiver, nearby);
        waves_.draw_directions(setting.seed, hop, nearby, own);
      }
      const auto& [position, direction, omni_share] = microphones_[channel];
      const PlacedMicrophone placed{
          FloatVec3::of(listener.basis.to_world(position) / speed_),
          FloatVec3::of(listener.basis.to_world(direction) * (1 - omni_share)),
          static_cast<float>(omni_share)};
      simd::vectorized([&] {
        hear_at(placed, count, waves_.hertz(hop).data(), gains.data(), turns.data(), common,
                receiver == 0 ? common : own, heard);
      });
    }
    waves_.add(hop, is_plain ? centre : heard, first, partitioning_.period(), out[channel]);
  }
}

/// The envelope's gain at each frame from `first` on, for a channel at `distance` from the source.
/// Its power runs in straight lines between the middles of the echogram's bins.
void TailNoise::find_envelope(const TailSetting& setting, const rays::Echogram& echogram,
                              double distance, Frame first, std::span<float> envelope) const {
  std::ranges::fill(envelope, 0);
  const Frame onset = onset_at(distance);
  const Frame end = std::min(first + std::ssize(envelope), onset + setting.frames);
  struct Knot {
    double frame;
    double power;
  };
  const auto knot_of = [&](int bin) -> Knot {
    if (bin < 0) return {static_cast<double>(onset), 0};
    const double width = echogram.start_of(bin + 1) - echogram.start_of(bin);
    const double detour = echogram.start_of(bin) + width / 2;
    // The rays spread as 1/r, which the source's own distance model replaces. The bounds keep out
    // overflow and denormal numbers.
    const double model =
        std::min((distance + detour) * setting.attenuation.gain_at(distance + detour), 1e30);
    const double power = echogram.mean_energy(bin) / width * length_per_frame_ * model * model;
    return {static_cast<double>(onset) + detour / length_per_frame_,
            power > 1e-28 ? std::min(power, 1e30) : 0};
  };
  int bin = echogram.bin_at(static_cast<double>(first - onset) * length_per_frame_) - 1;
  for (Knot from = knot_of(bin); from.frame < static_cast<double>(end);) {
    const Knot to = knot_of(++bin);
    const Frame begin = std::max(first, static_cast<Frame>(std::ceil(from.frame)));
    const auto count =
        static_cast<int>(std::min(end, static_cast<Frame>(std::ceil(to.frame))) - begin);
    const double slope = (to.power - from.power) / (to.frame - from.frame);
    const double power = from.power + slope * (static_cast<double>(begin) - from.frame);
    if (count > 0) {
      simd::vectorized([count, powers = &envelope[begin - first], start = static_cast<float>(power),
                        step = static_cast<float>(slope)] {
        for (int i = 0; i < count; ++i) powers[i] = start + step * static_cast<float>(i);
      });
    }
    from = to;
  }
  // The convolver cannot play the first taps, so their energy moves to the frames just after.
  constexpr int kSilent = dsp::Partitioning::kSilentTaps;
  for (int i = 0; first == 0 && i < kSilent; ++i)
    envelope[2 * kSilent - 1 - i] += std::exchange(envelope[i], 0.F);
  simd::vectorized([envelope] {
    for (float& value : envelope) value = std::sqrt(greater(value, 0.F));
  });
}

}  // namespace earshot::propagation
