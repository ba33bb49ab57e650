#include "files/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "files/reading.h"
#include "text/errors.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;
constexpr std::size_t kHeldBytes = 32768;

}  // namespace

bool OutputFile::is_stream(const fs::path& path) {
  std::error_code ignored;
  return path == "-" || fs::is_other(path, ignored);
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  if (path_ == "-") {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (is_stream(path_)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    open_temporary();
  }
  if (descriptor_ < 0) fail_with_errno();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::open_temporary() {
  std::error_code error;
  target_ = identity_of(path_);
  if (fs::is_directory(target_, error)) fail("it is a folder");
  if (!is_there(target_.parent_path())) {
    fail(fmt::format("the folder {} does not exist", shown(path_.parent_path())));
  }
  struct stat old {};
  const bool replaces = stat(target_.c_str(), &old) == 0;
  if (replaces && access(target_.c_str(), W_OK) != 0) fail_with_errno();
#ifdef O_TMPFILE
  // A file with no name leaves nothing behind, even after kill -9. Naming it later needs /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode);
  }
#endif
  if (descriptor_ < 0) {
    claim_temporary_name([this](const char* name) {
      descriptor_ = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kNewFileMode);
      return descriptor_ >= 0;
    });
  }
  if (replaces) fchmod(descriptor_, old.st_mode & 0777);
}

template <class Create>
void OutputFile::claim_temporary_name(const Create& create) {
  for (int attempt = 0;; ++attempt) {
    fs::path name = target_.parent_path() / fmt::format(".earshot-{}-{}.tmp", getpid(), attempt);
    if (create(name.c_str())) {
      temporary_ = std::move(name);
      return;
    }
    if (errno != EEXIST) fail_with_errno();
  }
}

void OutputFile::write(std::string_view bytes) {
  if (bytes.size() >= kHeldBytes) {
    flush();
    return write_through(bytes);
  }
  held_ += bytes;
  if (held_.size() >= kHeldBytes) flush();
}

void OutputFile::flush() {
  write_through(held_);
  held_.clear();
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_with_errno();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  flush();
  if (!target_.empty() && temporary_.empty()) {
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    claim_temporary_name([&](const char* name) {
      return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail_with_errno();
  if (!target_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail_with_errno();
  temporary_.clear();
}

void OutputFile::fail(std::string_view cause) const {
  throw OutputError(fmt::format("cannot write {}: {}",
                                path_ == "-" ? "to standard output" : shown(path_), cause));
}

void OutputFile::fail_with_errno() const {
  fail(errno == EPIPE ? "the reader closed the pipe" : std::generic_category().message(errno));
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace earshot::files
