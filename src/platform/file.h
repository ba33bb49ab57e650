#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>
#include <system_error>
#include <utility>

namespace earshot::platform {

/// An open file, pipe or device, read and written with no buffering. Programs that this process
/// starts do not inherit it.
///
/// Nothing here throws. A failure is a std::error_code, which compares with std::errc on every
/// system, and whose `message()` is the cause to show the user. An `error` parameter is cleared on
/// success.
class File {
 public:
  enum class Mode {
    read,
    write_existing,      ///< for a pipe or a device: nothing is created or truncated
    create_new,          ///< for writing; fails with std::errc::file_exists if the name is taken
    create_or_keep,      ///< for writing; the bytes of an existing file stay
    create_or_truncate,  ///< for writing
    append,              ///< each `write` goes to the end, even if other processes append too
  };

  /// A file that is not open. The functions that open a file return one of these when they fail.
  File() = default;
  File(File&& other) noexcept : handle_(std::exchange(other.handle_, kClosed)) {}
  File& operator=(File&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~File() { static_cast<void>(close()); }

  static File open(const std::filesystem::path& path, Mode mode, std::error_code& error);

  /// A second handle on standard output. Closing it leaves standard output open.
  static File open_standard_output(std::error_code& error);

  /// A file for reading and writing that vanishes when it is closed or the process dies. It is on a
  /// disk with room for more than fits in memory: in $TMPDIR, or else in the system's folder for
  /// large temporary files. Every write appends.
  static File create_scratch(std::error_code& error);

  /// A file for writing that has no name until `give_name`, so that even a killed process leaves
  /// nothing in `folder`. Not open if the system or the file system cannot make such a file.
  static File create_unnamed(const std::filesystem::path& folder);

  /// Names a file from `create_unnamed`. Fails with std::errc::file_exists if the name is taken.
  [[nodiscard]] std::error_code give_name(const std::filesystem::path& path) const;

  [[nodiscard]] bool is_open() const { return handle_ != kClosed; }
  [[nodiscard]] bool is_terminal() const;

  /// The length in bytes. It fails for a pipe.
  std::int64_t size(std::error_code& error) const;

  /// Reads the next bytes and returns their count, which is less than `out.size()` only at the end
  /// of the file or on a failure. On a pipe it waits for the writer.
  std::size_t read(std::span<char> out, std::error_code& error) const;

  /// As `read`, but from a byte offset. Several threads may call this at once. The place where
  /// `read` continues may move.
  std::size_t read_at(std::int64_t offset, std::span<char> out, std::error_code& error) const;

  /// Writes all of `bytes` after those of the previous `write`.
  [[nodiscard]] std::error_code write(std::string_view bytes) const;

  /// Writes all of `bytes` at a byte offset. The place where `write` continues does not move.
  [[nodiscard]] std::error_code write_at(std::int64_t offset, std::string_view bytes) const;

  /// Sets who may read, write and run the file, where its file system records that.
  void set_permissions(std::filesystem::perms permissions) const;

  /// Takes an exclusive lock that lasts until the file is closed, without waiting. It keeps out
  /// only other calls of this function, not readers or writers. Returns false if another File, of
  /// any process, holds the lock. On a file system without locks it returns true.
  [[nodiscard]] bool try_lock() const;

  /// Whether the process has so many files open that it should keep no more open than it must.
  /// The answer is as of the moment when this file was opened.
  [[nodiscard]] bool are_handles_scarce() const;

  /// A network file system may report a failed write only here. Does nothing if already closed.
  [[nodiscard]] std::error_code close();

 private:
  friend class FileLock;

  static constexpr std::intptr_t kClosed = -1;

  explicit File(std::intptr_t handle) : handle_(handle) {}

  std::intptr_t handle_ = kClosed;  ///< the system's descriptor or handle
};

/// Renames a file in one step, so that a reader of `to` finds either all of the older file or all
/// of the new one. Both paths must be on one file system.
[[nodiscard]] std::error_code replace_file(const std::filesystem::path& from,
                                           const std::filesystem::path& to);

}  // namespace earshot::platform
