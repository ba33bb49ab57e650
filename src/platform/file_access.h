#pragma once

#include <filesystem>
#include <system_error>

/// What this process may do with a file. The file is not opened, so a named pipe is not disturbed.
namespace earshot::platform {

/// Why this process may not read a file or a folder. No error if it may.
std::error_code check_readable(const std::filesystem::path& path);

/// Why this process may not write a file, or create files in a folder. No error if it may.
std::error_code check_writable(const std::filesystem::path& path);

}  // namespace earshot::platform
