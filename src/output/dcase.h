#pragma once

#include <functional>
#include <string_view>

#include "errors/cancellation.h"
#include "preflight/prepared_scene.h"
#include "scene/selection.h"

namespace earshot::output {

/// Labels a scene for sound event localisation and detection, in the CSV format of the DCASE
/// challenge. For every 100 ms, `write` gets one line for each selected source that has a `class`
/// label and is heard: the index of the 100 ms, the class, the source's index, azimuth and
/// elevation in degrees, and distance in centimetres. Throws InputError unless some source has a
/// `class`.
void write_dcase(const preflight::PreparedScene& prepared, const scene::Selection& selection,
                 const Cancellation& cancellation,
                 const std::function<void(std::string_view lines)>& write);

}  // namespace earshot::output
