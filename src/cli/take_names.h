#pragma once

#include <filesystem>
#include <optional>

#include "saving/take_files.h"
#include "scene/json/json_text.h"
#include "scene/scene.h"

/// What `earshot name` and `earshot launch` share to edit the names of a take's sounds. A take is a
/// recording of an OpenAL program's calls.
namespace earshot::cli {

/// Throws InputError.
scene::JsonText read_take_text(const std::filesystem::path& file);

/// Reads a take without the sections that refer to names. After a game's file has changed, those
/// are in error until the take has been named again.
/// Prints any errors, and is then empty. Throws InputError if the file is no take.
std::optional<scene::Scene> read_take_to_name(const std::filesystem::path& file);

/// Gives the streams of a take that was just saved anew the names that they had before. A failure
/// is only a warning, since the names stay with their kept audio.
void restore_stream_names(const saving::TakeFiles& files);

}  // namespace earshot::cli
