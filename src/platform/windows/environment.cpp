// Environment variables on Windows. They are the process's, and not the C library's copy of them.

#include "platform/environment.h"

#include "platform/windows/system_calls.h"

namespace earshot::platform {

std::string environment_variable(const char* name) {
  return to_utf8(text_from([&](wchar_t* buffer, DWORD size) {
    return GetEnvironmentVariableW(to_wide(name).c_str(), buffer, size);
  }));
}

void set_environment_variable(const char* name, const std::string& value) {
  SetEnvironmentVariableW(to_wide(name).c_str(), to_wide(value).c_str());
}

}  // namespace earshot::platform
