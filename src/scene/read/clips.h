#pragma once

#include <optional>
#include <string_view>

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads the `sound` or the `queue` of a source, of `defaults` or of an event's `set`. The result
/// is empty if `fields` has neither. A clip is the sound, or queue of sounds, of one play. There
/// are several clips only for a `one_of`, from which each play draws one. Errors are recorded, and
/// leave a null sound. `owner` is the name of the source for messages, if it has one.
std::optional<Clips> read_clips(const Fields& fields, std::string_view owner, Reading& reading);

/// Checks offsets into a source's clips. Measuring a long queue is slow, so it does that only once.
class OffsetCheck {
 public:
  explicit OffsetCheck(const Clips& clips);

  /// What is wrong with `offset`, in seconds; empty if it lies inside every clip.
  [[nodiscard]] std::optional<std::string> problem_with(double offset) const;

 private:
  struct Length {
    double frames;
    int rate;
  };

  std::vector<Length> lengths_;
  bool is_one_of_;
};

}  // namespace earshot::scene
