// Makes child processes load Earshot's OpenAL library on macOS, through an environment variable of
// the dynamic loader.

#include "platform/shared_library.h"

#include "platform/environment.h"

namespace earshot::platform {

const char* openal_file_name() { return "libopenal.1.dylib"; }

void substitute_library_in_children(const std::filesystem::path& library) {
  // The loader tries these folders first, even for a library that a program names by its path.
  const std::string folders = environment_variable("DYLD_LIBRARY_PATH");
  set_environment_variable("DYLD_LIBRARY_PATH",
                           library.parent_path().string() + (folders.empty() ? "" : ':' + folders));
}

}  // namespace earshot::platform
