#pragma once

#include <map>
#include <string>

#include "scene/read/json.h"

/// A scene's JSON without its layout, its remarks, and what only `verify` reads.
namespace earshot::scene {

/// All of it, in one spelling.
std::string meaning_of(const Json& root);

/// Its values by their paths, such as `sources.car.gain`. A long one is `#` and a hash. Where there
/// would be thousands, the paths stop at a shallower level.
std::map<std::string, std::string> values_of(const Json& root);

}  // namespace earshot::scene
