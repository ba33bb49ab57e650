#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace earshot::files {

/// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

/// The same for a file's bytes. Throws InputError if it cannot be read.
std::string file_sha256(const std::filesystem::path& path);

}  // namespace earshot::files
