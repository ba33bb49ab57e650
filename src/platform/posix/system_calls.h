#pragma once

#include <sys/types.h>

#include <cerrno>
#include <cstdint>
#include <system_error>

/// What the POSIX files of this folder share for making system calls.
namespace earshot::platform {

/// Read and write for everyone, which the user's umask then narrows.
inline constexpr mode_t kNewFileMode = 0666;

/// The descriptor that a File holds as its handle.
inline int descriptor_of(std::intptr_t handle) { return static_cast<int>(handle); }

/// The outcome of the system call that has just returned `result`, which is negative on failure.
inline std::error_code error_of(std::int64_t result) {
  return result < 0 ? std::error_code(errno, std::generic_category()) : std::error_code();
}

}  // namespace earshot::platform
