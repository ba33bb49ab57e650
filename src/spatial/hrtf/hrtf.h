#pragma once

#include <memory>

#include "spatial/hrtf/ear_responses.h"
#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

/// The methods of binaural rendering: FittedHrtf, ExactHrtf and AmbisonicHrtf.
enum class Binaural { fitted, exact, ambisonic };

/// A head-related transfer function (HRTF): a set of measured responses, prepared for one binaural
/// method at one sample rate. Filters are designed on first use, so a scene pays only for the
/// directions that it visits. Thread-safe.
class Hrtf {
 public:
  virtual ~Hrtf() = default;

  [[nodiscard]] Binaural method() const { return method_; }
  [[nodiscard]] const HrirSet& set() const { return *set_; }

  /// Designs all the filters in advance, so that real-time playback need not. The work is cut into
  /// `parts`, which threads may do at the same time. A call does the one numbered `part`, from 0.
  virtual void design_part(int part, int parts) const = 0;

  /// Sets `samples` to those of one of this HRTF's feeds, each of `ring_frames()` frames.
  virtual void read(const EarResponses& responses, EarSamples& samples) const {
    samples = responses.samples;
  }

  /// The longest delay that the filters add before a sound begins at an ear.
  [[nodiscard]] virtual double most_lag_seconds() const = 0;

  /// For how many frames the filters ring after their input has ended.
  [[nodiscard]] virtual int ring_frames() const = 0;

 protected:
  Hrtf(Binaural method, std::shared_ptr<const HrirSet> set)
      : method_(method), set_(std::move(set)) {}

 private:
  Binaural method_;
  std::shared_ptr<const HrirSet> set_;
};

std::shared_ptr<const Hrtf> make_hrtf(Binaural method, std::shared_ptr<const HrirSet> set,
                                      int rate);

}  // namespace earshot::spatial
