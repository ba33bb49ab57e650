#pragma once

#include <mutex>
#include <span>

#include "spatial/hrtf/ear_responses.h"
#include "spatial/hrtf/hrtf.h"
#include "spatial/sound_field.h"

namespace earshot::spatial {

/// Encodes all voices into one sound field of the third order, and decodes that to the ears.
///
/// The decoder is the least-squares fit to the responses at low frequencies, and to their
/// magnitudes alone above (Schörkhuber, Zaunschirm and Höldrich, 2018). Errors count relative to
/// each direction's level. A field of a lower order has a fit of its own.
class AmbisonicHrtf final : public Hrtf {
 public:
  AmbisonicHrtf(std::shared_ptr<const HrirSet> measured, int rate);

  /// For each channel of an AmbiX field.
  [[nodiscard]] std::span<const EarResponses> decoder(int order) const;

  void design_all() const override;
  [[nodiscard]] double most_lag_seconds() const override;
  [[nodiscard]] int ring_frames() const override { return frames_; }

 private:
  int rate_;
  int frames_;
  mutable std::array<std::once_flag, kMaxFieldOrder> designed_;
  mutable std::array<std::vector<EarResponses>, kMaxFieldOrder> decoders_;
};

}  // namespace earshot::spatial
