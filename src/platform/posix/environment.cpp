// Environment variables on POSIX systems.

#include "platform/environment.h"

#include <cstdlib>

namespace earshot::platform {

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

void set_environment_variable(const char* name, const std::string& value) {
  setenv(name, value.c_str(), /*overwrite=*/1);
}

}  // namespace earshot::platform
