// The names of files on POSIX systems, where a name is its bytes and the shell expands wildcards.

#include "platform/paths.h"

#include <system_error>

namespace earshot::platform {

std::string path_text(const std::filesystem::path& path) { return path.string(); }

bool is_pipe_or_device(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored);
}

bool is_reserved_file_name(std::string_view /*name*/) { return false; }

std::vector<std::string> expand_wildcards(const std::string& word) { return {word}; }

}  // namespace earshot::platform
