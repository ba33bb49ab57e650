#pragma once

#include <mutex>
#include <span>

#include "spatial/hrtf/ear_responses.h"
#include "spatial/hrtf/hrtf.h"
#include "spatial/sound_field.h"

namespace earshot::spatial {

/// The `ambisonic` binaural method: all voices are encoded into one third-order sound field, which
/// is decoded to the ears with one pair of filters per ambisonic channel.
///
/// The decoder is magnitude least squares (MagLS; Schörkhuber, Zaunschirm and Höldrich, 2018): a
/// least-squares fit to the measured responses at low frequencies, and to their magnitudes alone at
/// high ones. Errors are weighted relative to each direction's level. Sound fields of lower orders
/// have their own decoders.
class AmbisonicHrtf final : public Hrtf {
 public:
  AmbisonicHrtf(std::shared_ptr<const HrirSet> measured, int rate);

  /// The filters for each channel of an AmbiX field of `order`. They are designed on first use.
  [[nodiscard]] std::span<const EarResponses> decoder(int order) const;

  void design_part(int part, int parts) const override;
  [[nodiscard]] double most_lag_seconds() const override;
  [[nodiscard]] int ring_frames() const override { return frames_; }

 private:
  int rate_;
  int frames_;
  mutable std::array<std::once_flag, kMaxFieldOrder> designed_;
  mutable std::array<std::vector<EarResponses>, kMaxFieldOrder> decoders_;
};

}  // namespace earshot::spatial
