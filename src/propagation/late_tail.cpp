#include "propagation/late_tail.h"

#include <algorithm>
#include <bit>

#include "math/portable.h"
#include "spatial/diffuse_field.h"

namespace earshot::propagation {
namespace {

/// `loudest_of` and `middle_of` pick one level from the logarithms of the octaves' energies. The
/// middle octaves are those of 500 Hz and 1 kHz.
double loudest_of(const Octaves& logs) { return std::ranges::max(logs); }
double middle_of(const Octaves& logs) { return std::max(logs[2], logs[3]); }

}  // namespace

LateTail::LateTail(const acoustics::Room& room, const acoustics::Medium& medium,
                   std::shared_ptr<const acoustics::Decay> decay,
                   const acoustics::Attenuation& shape)
    : medium_(medium),
      decay_(std::move(decay)),
      shape_(shape),
      seed_(room.seed),
      first_length_(room.typical_distance()),
      energy_(density(middle_of)),
      middle_length_(energy_.length_leaving(energy_.beyond(first_length_) / 2)) {
  const double scale = std::sqrt(energy_.beyond(first_length_)) * shape.gain_at(middle_length_);
  // A tail with next to no energy stays empty, and nothing is sent to it.
  if (!(scale > 1e-30)) return;
  send_scale_ = 1 / scale;
  const acoustics::EnergyDensity loudest = decay_->is_flat() ? energy_ : density(loudest_of);
  const double direct = shape.gain_at(first_length_);
  // The response ends where the energy that remains is 90 dB (1e-9) below that of the direct sound
  // and the tail together.
  const double last_length =
      loudest.length_leaving(1e-9 * (direct * direct + loudest.beyond(first_length_)));
  seconds_ = std::clamp((last_length - first_length_) / medium.speed, 0.0,
                        acoustics::kLongestDecaySeconds);
}

/// The factor that replaces 1/r spreading, which acoustics::Decay assumes, by the source's own
/// distance attenuation. It is capped, so that its square stays finite.
double LateTail::spreading_undone(double length) const {
  return std::min(length * shape_.gain_at(length), 1e30);
}

/// The tail's energy over the length travelled, at the level that `log_of` picks among the octaves.
acoustics::EnergyDensity LateTail::density(double (*log_of)(const Octaves&)) const {
  std::vector<double> densities;
  for (const double length : decay_->lengths()) {
    const double gain = spreading_undone(length);
    densities.push_back(portable::exp(log_of(decay_->late_logs(length))) * gain * gain);
  }
  return {decay_->lengths(), std::move(densities)};
}

double LateTail::send_at(double distance) const {
  return send_scale_ * std::sqrt(energy_.beyond(distance));
}

// The response is noise under an envelope. The envelope is that of the loudest octave, and is
// applied frame by frame, which keeps the onset sharp. The noise is made in tiles of time and
// frequency, and a tile's gain is only its frequency's level relative to that envelope.
std::vector<float> LateTail::response(const spatial::Panner& panner) const {
  constexpr double kRiseSeconds = 0.001;
  const int rate = panner.format().rate;
  const Frame count = frames(rate);
  const double length_per_frame = medium_.speed / rate;
  const spatial::DiffuseField field(panner, medium_.speed);
  // The frames from one tile to the next: a power of two, about 5 to 20 ms, and short against the
  // decay.
  const auto hop =
      std::bit_floor(static_cast<unsigned>(std::clamp(seconds_ / 48, 0.006, 0.024) * rate));
  const dsp::EvenNoise noise(panner.channels(), static_cast<int>(hop), [&](double frequency) {
    return field.covariance_at(frequency * rate);
  });
  std::vector<acoustics::BetweenOctaves> bins;
  std::vector<double> losses;
  for (int bin = 0; bin < static_cast<int>(hop); ++bin) {
    bins.emplace_back(noise.frequency_of(bin) * rate);
    losses.push_back(medium_.energy_loss(noise.frequency_of(bin) * rate));
  }
  std::vector<float> planes = noise.make(count, seed_, [&](Frame frame, std::span<double> gains) {
    const double further = static_cast<double>(frame) * length_per_frame;
    const Octaves logs = decay_->late_logs(first_length_ + further);
    const double loudest = loudest_of(logs);
    // The bound keeps the response free of denormals.
    for (std::size_t bin = 0; bin < gains.size(); ++bin)
      gains[bin] =
          portable::exp(std::max(-40.0, bins[bin].of(logs) - loudest - losses[bin] * further) / 2);
  });
  for (Frame frame = 0; frame < count; ++frame) {
    const double length = first_length_ + static_cast<double>(frame) * length_per_frame;
    // The tail fades in over kRiseSeconds, once the direct sound has reached every channel.
    const double risen =
        (static_cast<double>(frame) / rate - field.most_lag_seconds()) / kRiseSeconds;
    const double gain = portable::exp(loudest_of(decay_->late_logs(length)) / 2) *
                        spreading_undone(length) * std::sqrt(length_per_frame) *
                        std::clamp(risen, 0.0, 1.0);
    // A negligible gain becomes 0, again to keep out denormals.
    for (int channel = 0; channel < panner.channels(); ++channel)
      planes[channel * count + frame] *= gain > 1e-18 ? static_cast<float>(gain) : 0;
  }
  return planes;
}

}  // namespace earshot::propagation
