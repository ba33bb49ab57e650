#include "files/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>

#include "errors/errors.h"
#include "files/reading.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;
constexpr std::size_t kHeldBytes = 32768;

/// Counts on through the process, so that thousands of files in one folder need no search.
std::string next_hidden_name() {
  static std::atomic<std::int64_t> count = 0;
  return fmt::format(".earshot-{}-{}.tmp", getpid(), count++);
}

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
  if (!earlier_.empty()) unlink(earlier_.c_str());
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : path_(std::move(other.path_)),
      target_(std::move(other.target_)),
      temporary_(std::exchange(other.temporary_, {})),
      earlier_(std::exchange(other.earlier_, {})),
      descriptor_(std::exchange(other.descriptor_, -1)),
      committed_(other.committed_),
      held_(std::move(other.held_)) {}

bool OutputFile::is_terminal() const { return isatty(descriptor_) != 0; }

void OutputFile::open_temporary() {
  std::error_code error;
  target_ = identity_of(path_);
  if (fs::is_directory(target_, error)) fail("it is a folder");
  struct stat old {};
  const bool replaces = stat(target_.c_str(), &old) == 0;
  if (replaces ? access(target_.c_str(), W_OK) != 0 : errno != ENOENT) fail_with_errno();
  if (!is_there(target_.parent_path())) {
    fail(fmt::format("the folder {} does not exist",
                     shown((is_link(path_) ? target_ : path_).parent_path())));
  }
#ifdef O_TMPFILE
  // A file with no name leaves nothing behind, even after kill -9. Naming it later needs /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode);
  }
#endif
  if (descriptor_ < 0) {
    temporary_ = claim_hidden_name([this](const char* name) {
      descriptor_ = open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kNewFileMode);
      return descriptor_ >= 0;
    });
  }
  if (replaces) fchmod(descriptor_, old.st_mode & 0777);
}

template <class Create>
fs::path OutputFile::claim_hidden_name(const Create& create) {
  while (true) {
    fs::path name = target_.parent_path() / next_hidden_name();
    if (create(name.c_str())) return name;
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

void OutputFile::close_named() {
  if (descriptor_ < 0) return;
  flush();
  if (!target_.empty() && temporary_.empty()) {
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    temporary_ = claim_hidden_name([&](const char* name) {
      return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail_with_errno();
}

void OutputFile::commit() {
  close_named();
  if (target_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail_with_errno();
  temporary_.clear();
  committed_ = true;
}

void OutputFile::keep_earlier() {
  if (target_.empty() || !is_there(target_)) return;
  if (std::error_code ignored; fs::is_directory(target_, ignored)) fail("it is a folder");
  earlier_ = claim_hidden_name([this](const char* name) {
    // Where there are no hard links, the file is missing for a moment.
    return link(target_.c_str(), name) == 0 ||
           (errno != EEXIST && rename(target_.c_str(), name) == 0);
  });
}

bool OutputFile::restore_earlier() {
  if (earlier_.empty()) return !committed_ || unlink(target_.c_str()) == 0;
  if (!committed_ && is_there(target_)) return true;
  return rename(std::exchange(earlier_, {}).c_str(), target_.c_str()) == 0;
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
