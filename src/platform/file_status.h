#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <system_error>

/// Questions about a file that std::filesystem cannot answer. None of them opens the file, so a
/// named pipe is not disturbed.
namespace earshot::platform {

/// Why this process may not read a file or a folder. No error if it may.
std::error_code check_readable(const std::filesystem::path& path);

/// Why this process may not write a file, or create files in a folder. No error if it may.
std::error_code check_writable(const std::filesystem::path& path);

/// A value that changes when a file is written, or is replaced by another file of the same name.
/// Only comparing two stamps has a meaning.
using FileStamp = std::array<std::int64_t, 4>;

/// All zeros if the file does not exist.
FileStamp stamp_of(const std::filesystem::path& path);

}  // namespace earshot::platform
