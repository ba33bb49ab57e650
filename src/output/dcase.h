#pragma once

#include <functional>

#include "preflight/prepared_scene.h"

namespace earshot::output {

/// Gives `write` the lines of a file of labels for sound event localisation, as the DCASE challenge
/// has them, 100 ms at a time. Throws InputError unless some source has a `class`.
void write_dcase(const preflight::PreparedScene& prepared,
                 const std::function<void(std::string_view lines)>& write);

}  // namespace earshot::output
