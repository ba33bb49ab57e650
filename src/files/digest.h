#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace earshot::files {

/// The SHA-256 digest of some bytes, in hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

/// The SHA-256 digest of a file, in hexadecimal. Throws InputError if the file cannot be read.
std::string file_sha256(const std::filesystem::path& path);

}  // namespace earshot::files
