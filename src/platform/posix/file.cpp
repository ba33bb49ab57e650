// File on POSIX systems, where its handle is a file descriptor.

#include "platform/file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "platform/environment.h"
#include "platform/posix/system_calls.h"

namespace earshot::platform {
namespace {

int open_flags(File::Mode mode) {
  switch (mode) {
    case File::Mode::read: return O_RDONLY;
    case File::Mode::write_existing: return O_WRONLY;
    case File::Mode::create_new: return O_WRONLY | O_CREAT | O_EXCL;
    case File::Mode::create_or_keep: return O_WRONLY | O_CREAT;
    case File::Mode::create_or_truncate: return O_WRONLY | O_CREAT | O_TRUNC;
    case File::Mode::append: return O_WRONLY | O_CREAT | O_APPEND;
  }
  return O_RDONLY;
}

/// Repeats a read or a write until `count` bytes have moved, the file ends, or the call fails.
/// `transfer` takes the number of bytes moved so far, and that number is also the result.
template <class Transfer>
std::size_t transfer_all(std::size_t count, std::error_code& error, const Transfer& transfer) {
  error.clear();
  std::size_t done = 0;
  while (done < count) {
    const ssize_t moved = transfer(done);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) {
      error = error_of(moved);
      break;
    }
    done += moved;
  }
  return done;
}

/// As `transfer_all`, for a write, where stopping short is a failure.
template <class Transfer>
std::error_code write_all(std::size_t count, const Transfer& transfer) {
  std::error_code error;
  const bool is_short = transfer_all(count, error, transfer) < count;
  return is_short && !error ? std::make_error_code(std::errc::io_error) : error;
}

}  // namespace

File File::open(const std::filesystem::path& path, Mode mode, std::error_code& error) {
  const int descriptor = ::open(path.c_str(), open_flags(mode) | O_CLOEXEC, kNewFileMode);
  error = error_of(descriptor);
  return File(descriptor);
}

File File::open_standard_output(std::error_code& error) {
  const int descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  error = error_of(descriptor);
  return File(descriptor);
}

File File::create_scratch(std::error_code& error) {
  // Not /tmp, which is often held in memory.
  const std::string folder = environment_variable("TMPDIR");
  std::string name = (folder.empty() ? "/var/tmp" : folder) + "/earshot-XXXXXX";
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  error = error_of(descriptor);
  if (!error) unlink(name.c_str());
  return File(descriptor);
}

bool File::is_terminal() const { return isatty(descriptor_of(handle_)) != 0; }

std::int64_t File::size(std::error_code& error) const {
  // Seeking measures a block device too, where fstat says 0.
  const int descriptor = descriptor_of(handle_);
  const off_t position = lseek(descriptor, 0, SEEK_CUR);
  const off_t end = position < 0 ? position : lseek(descriptor, 0, SEEK_END);
  error = error_of(end);
  if (error) return 0;
  lseek(descriptor, position, SEEK_SET);
  return end;
}

std::size_t File::read(std::span<char> out, std::error_code& error) const {
  return transfer_all(out.size(), error, [&](std::size_t done) {
    return ::read(descriptor_of(handle_), out.data() + done, out.size() - done);
  });
}

std::size_t File::read_at(std::int64_t offset, std::span<char> out, std::error_code& error) const {
  return transfer_all(out.size(), error, [&](std::size_t done) {
    return pread(descriptor_of(handle_), out.data() + done, out.size() - done,
                 offset + static_cast<off_t>(done));
  });
}

std::error_code File::write(std::string_view bytes) const {
  return write_all(bytes.size(), [&](std::size_t done) {
    return ::write(descriptor_of(handle_), bytes.data() + done, bytes.size() - done);
  });
}

std::error_code File::write_at(std::int64_t offset, std::string_view bytes) const {
  return write_all(bytes.size(), [&](std::size_t done) {
    return pwrite(descriptor_of(handle_), bytes.data() + done, bytes.size() - done,
                  offset + static_cast<off_t>(done));
  });
}

void File::set_permissions(std::filesystem::perms permissions) const {
  fchmod(descriptor_of(handle_), static_cast<mode_t>(permissions & std::filesystem::perms::all));
}

bool File::try_lock() const {
  return flock(descriptor_of(handle_), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

bool File::are_handles_scarce() const {
  // Descriptors are given out lowest first, so a descriptor's number tells how many were in use.
  // They count as scarce from a quarter of the limit on, to leave the rest for other work.
  return handle_ >= sysconf(_SC_OPEN_MAX) / 4;
}

std::error_code File::close() {
  if (!is_open()) return {};
  return error_of(::close(descriptor_of(std::exchange(handle_, kClosed))));
}

std::error_code replace_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  return error_of(std::rename(from.c_str(), to.c_str()));
}

}  // namespace earshot::platform
