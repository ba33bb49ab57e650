#pragma once

#include <string>

/// The environment variables of this process.
namespace earshot::platform {

/// The value of a variable, or an empty string if the variable is not set.
std::string environment_variable(const char* name);

/// Sets a variable for this process, and for the programs that it starts afterwards. No other
/// thread may use the environment meanwhile.
void set_environment_variable(const char* name, const std::string& value);

}  // namespace earshot::platform
