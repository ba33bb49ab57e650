#pragma once

#include <memory>

#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

/// The ways of playing a set of responses. Each has a class of its name.
enum class Binaural { fitted, exact, ambisonic };

/// A set of head-related responses, ready to play at one sample rate. Thread-safe.
/// Filters are designed when first used, so a scene pays only for where it goes.
class Hrtf {
 public:
  virtual ~Hrtf() = default;

  [[nodiscard]] Binaural method() const { return method_; }
  [[nodiscard]] const HrirSet& set() const { return *set_; }

  /// Designs every filter, so that none is designed while sound plays.
  virtual void design_all() const = 0;

  /// The latest that an ear's response begins.
  [[nodiscard]] virtual double most_lag_seconds() const = 0;

  /// For how many frames a sound rings in the filters.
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
