#pragma once

#include <string>

namespace earshot::scene {

/// The JSON Schema of scenes, for completion and checking in editors. It describes the usual
/// spellings; the reader also accepts others, such as numbers in quotes and keys in any letter
/// case.
std::string json_schema();

}  // namespace earshot::scene
