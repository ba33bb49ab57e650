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

/// Throws Fault at `location` unless `offset`, in seconds, lies inside each of the clips.
void check_offset(const Clips& clips, double offset, const Location& location);

}  // namespace earshot::scene
