#pragma once

#include <cstdlib>
#include <string>

namespace earshot::openal {

/// Empty for a variable that is not set.
inline std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace earshot::openal
