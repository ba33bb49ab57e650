#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "errors/cancellation.h"
#include "inputs/resolver.h"
#include "inputs/sound_library.h"
#include "scene/overrides.h"
#include "scene/scene.h"

/// Turns a scene's JSON into a checked Scene. Code outside this folder starts here.
///
/// Each section of a scene is read by a file of that name, and read_scene.cpp runs them in order.
/// To add a key:
///  1. Give it a member in the struct of its section, in src/scene.
///  2. In the section's file, add it to the list that the Fields object is given, and read it with
///     `fields.with`. Unknown keys, duplicates and "did you mean" then need no more work.
///  3. Describe it in schema_base.json, and in the manual.
/// An OpenAL attribute or an effect's parameter needs none of this: the readers and the schema take
/// those from the tables in al/attributes.h and effects/parameters.h.
namespace earshot::scene {

/// Where a scene's inputs come from, and how the caller follows the reading.
struct ReadOptions {
  inputs::Resolver resolver{};
  /// Checked before each input, and during the decoding of a sound or the calls of a take.
  const Cancellation* cancellation = &kNeverCancelled;
  /// If not null, receives the files on disk that the scene names, even if the scene has errors.
  std::vector<Input>* named_files = nullptr;
};

/// Reads and checks the JSON `text` of a scene, with its sounds and tracks. Returns nothing if
/// `diagnostics` gained an error. `file` need not exist: paths in the scene are relative to its
/// folder. Throws Cancelled.
std::optional<Scene> parse_scene(std::string text, const std::filesystem::path& file,
                                 const Overrides& overrides, inputs::SoundLibrary& library,
                                 Diagnostics& diagnostics, const ReadOptions& options = {});

/// As `parse_scene`, for the text of `file` on disk.
std::optional<Scene> read_scene(const std::filesystem::path& file, const Overrides& overrides,
                                inputs::SoundLibrary& library, Diagnostics& diagnostics,
                                const ReadOptions& options = {});

/// Whether a file is valid JSON but clearly no scene, such as a data set's metadata. A search for
/// scenes skips such files.
bool is_other_json(const std::filesystem::path& file);

}  // namespace earshot::scene
