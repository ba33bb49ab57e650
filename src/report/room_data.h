#pragma once

#include "mixer/execution.h"
#include "preflight/prepared_scene.h"
#include "text/json_writer.h"

namespace earshot::report {

/// Writes the `Room` of scene_page.js: the floor plan of a scene's closed room, and how its
/// reverberation decays. The decay is measured on the impulse response of the first source that has
/// reflections, as it first plays. Without such a source, it is predicted for a typical distance.
void write_room(const acoustics::Room& room, const preflight::PreparedScene& prepared,
                const mixer::Execution& execution, text::JsonWriter& json);

}  // namespace earshot::report
