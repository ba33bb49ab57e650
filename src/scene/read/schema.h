#pragma once

#include <string>

namespace earshot::scene {

/// The JSON Schema of scenes in their plain spelling, for editors. The reader takes more.
std::string json_schema();

}  // namespace earshot::scene
