// Makes child processes load Earshot's OpenAL library on Linux, through the environment variables
// of the dynamic loader.

#include "platform/shared_library.h"

#include "platform/environment.h"

namespace earshot::platform {
namespace {

void prepend_to_list(const char* variable, const std::string& entry) {
  const std::string list = environment_variable(variable);
  set_environment_variable(variable, list.empty() ? entry : entry + ':' + list);
}

}  // namespace

const char* openal_file_name() { return "libopenal.so.1"; }

void substitute_library_in_children(const std::filesystem::path& library) {
  prepend_to_list("LD_LIBRARY_PATH", library.parent_path());
  // A program may bring its own copy of the library, and only LD_PRELOAD takes precedence over
  // that. An entry of LD_PRELOAD cannot contain a space, so a path with one is given as a bare file
  // name, which LD_LIBRARY_PATH resolves.
  const bool has_space = library.string().find(' ') != std::string::npos;
  prepend_to_list("LD_PRELOAD", has_space ? library.filename() : library);
}

}  // namespace earshot::platform
