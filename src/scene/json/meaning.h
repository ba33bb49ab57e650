#pragma once

#include <map>
#include <string>

#include "scene/json/json.h"

/// The meaning of a scene is its JSON without all that cannot change the sound: layout, comments,
/// the order and letter case of keys, descriptions, and the sections `expect` and `verify`. Golden
/// files record it, so that `earshot verify` can tell whether the scene has changed, and where.
namespace earshot::scene {

/// The whole meaning as one canonical string, to be hashed or compared.
std::string meaning_of(const Json& root);

/// The scene's values by their key paths, such as `sources.car.gain`. A long value is replaced by
/// `#` and a hash. If there would be more than 5000 paths, the paths stop at a shallower level, and
/// all that lies below a path counts as one value.
std::map<std::string, std::string> values_of(const Json& root);

}  // namespace earshot::scene
