#pragma once

#include <mutex>
#include <optional>
#include <utility>

#include "propagation/tail_noise.h"

namespace earshot::propagation {

/// What all sources share in a room whose tail, or late reverberation, is traced for each of them.
/// Thread-safe.
class TracedTails {
 public:
  /// `seconds` is how long the room rings.
  TracedTails(spatial::OutputFormat format, const acoustics::Medium& medium,
              const acoustics::Room& room, double seconds)
      : format_(std::move(format)),
        medium_(medium),
        seconds_(seconds),
        tracer_(format_, medium, room) {}

  [[nodiscard]] const TailTracer& tracer() const { return tracer_; }

  /// It is built at the first call, so that a silent run does not pay for its tables.
  [[nodiscard]] const TailNoise& noise() const {
    std::call_once(built_, [this] { noise_.emplace(format_, medium_, tracer_, seconds_); });
    return *noise_;  // NOLINT(bugprone-unchecked-optional-access): it has just been built
  }

 private:
  spatial::OutputFormat format_;
  acoustics::Medium medium_;
  double seconds_;
  TailTracer tracer_;
  mutable std::once_flag built_;
  mutable std::optional<TailNoise> noise_;
};

}  // namespace earshot::propagation
