#pragma once

#include <mutex>
#include <optional>
#include <utility>

#include "propagation/late_tail.h"
#include "propagation/tail_noise.h"

namespace earshot::propagation {

/// What all sources share in a room whose tail, or late reverberation, is traced for each of them.
/// Thread-safe.
class TracedTails {
 public:
  TracedTails(spatial::OutputFormat format, const acoustics::Medium& medium, acoustics::Room room)
      : format_(std::move(format)),
        medium_(medium),
        room_(std::move(room)),
        tracer_(format_, medium, room_) {}

  [[nodiscard]] const TailTracer& tracer() const { return tracer_; }

  /// It is built at the first call, so that a silent run does not pay for its tables.
  [[nodiscard]] const TailNoise& noise() const {
    std::call_once(built_, [this] {
      const Frame frames = typical_tail_frames(room_, medium_, format_.rate);
      noise_.emplace(format_, medium_, tracer_, static_cast<double>(frames) / format_.rate);
    });
    return *noise_;  // NOLINT(bugprone-unchecked-optional-access): it has just been built
  }

 private:
  spatial::OutputFormat format_;
  acoustics::Medium medium_;
  acoustics::Room room_;
  TailTracer tracer_;
  mutable std::once_flag built_;
  mutable std::optional<TailNoise> noise_;
};

}  // namespace earshot::propagation
