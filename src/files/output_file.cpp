#include "files/output_file.h"

#include <fmt/format.h>

#include <atomic>
#include <cstdint>
#include <utility>

#include "files/reading.h"
#include "platform/file_access.h"
#include "platform/paths.h"
#include "platform/process.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;
using platform::File;

constexpr std::size_t kBufferBytes = 32768;

/// A new name for a hidden temporary file. One counter serves the whole process, so that thousands
/// of files in one folder each find a free name at the first try.
std::string next_hidden_name() {
  static std::atomic<std::int64_t> count = 0;
  return fmt::format(".earshot-{}-{}.tmp", platform::process_id(), count++);
}

}  // namespace

bool OutputFile::is_stream(const fs::path& path) {
  return path == "-" || platform::is_pipe_or_device(path);
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  if (path_ == "-") {
    file_ = File::open_standard_output(error);
  } else if (is_stream(path_)) {
    // "NUL" is meant as a device, but "aux.wav" is meant as a file, and its sound would be lost.
    if (path_.has_extension() && platform::is_reserved_file_name(path_.filename().string()))
      fail("the system takes that name for a device; choose another");
    file_ = File::open(path_, File::Mode::write_existing, error);
  } else {
    open_temporary();
  }
  check(error);
}

OutputFile::~OutputFile() {
  std::error_code ignored = file_.close();  // some systems cannot remove an open file
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
  if (!backup_.empty()) fs::remove(backup_, ignored);
}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : path_(std::move(other.path_)),
      target_(std::move(other.target_)),
      temporary_(std::exchange(other.temporary_, {})),
      backup_(std::exchange(other.backup_, {})),
      file_(std::move(other.file_)),
      committed_(other.committed_),
      buffer_(std::move(other.buffer_)) {}

void OutputFile::open_temporary() {
  target_ = identity_of(path_);
  std::error_code error;
  const fs::file_status old = fs::status(target_, error);
  if (fs::is_directory(old)) fail("it is a folder");
  const bool replaces = !error;
  // A rename could replace a read-only file, but the user has protected that file.
  if (replaces) error = platform::check_writable(target_);
  if (error != std::errc::no_such_file_or_directory) check(error);
  if (!is_there(target_.parent_path())) {
    fail(fmt::format("the folder {} does not exist",
                     shown((is_link(path_) ? target_ : path_).parent_path())));
  }
  // A file with no name leaves nothing behind, even after kill -9.
  file_ = File::create_unnamed(target_.parent_path());
  if (!file_.is_open()) {
    temporary_ = claim_hidden_name([&](const fs::path& name) {
      file_ = File::open(name, File::Mode::create_new, error);
      return error;
    });
  }
  if (replaces) file_.set_permissions(old.permissions());
}

template <class Create>
fs::path OutputFile::claim_hidden_name(const Create& create) {
  while (true) {
    fs::path name = target_.parent_path() / next_hidden_name();
    const std::error_code error = create(name);
    if (error == std::errc::file_exists) continue;
    check(error);
    return name;
  }
}

void OutputFile::write(std::string_view bytes) {
  if (bytes.size() >= kBufferBytes) {
    flush();
    return check(file_.write(bytes));
  }
  buffer_ += bytes;
  if (buffer_.size() >= kBufferBytes) flush();
}

void OutputFile::flush() {
  check(file_.write(buffer_));
  buffer_.clear();
}

void OutputFile::close_under_hidden_name() {
  if (!file_.is_open()) return;
  flush();
  if (!target_.empty() && temporary_.empty())
    temporary_ = claim_hidden_name([this](const fs::path& name) { return file_.give_name(name); });
  check(file_.close());
}

void OutputFile::commit() {
  close_under_hidden_name();
  if (target_.empty()) return;
  check(platform::replace_file(temporary_, target_));
  temporary_.clear();
  committed_ = true;
}

void OutputFile::back_up_target() {
  if (target_.empty() || !is_there(target_)) return;
  if (std::error_code ignored; fs::is_directory(target_, ignored)) fail("it is a folder");
  backup_ = claim_hidden_name([this](const fs::path& name) {
    std::error_code error;
    fs::create_hard_link(target_, name, error);
    if (!error || error == std::errc::file_exists) return error;
    // On a file system without hard links, the target is missing until `commit`.
    return platform::replace_file(target_, name);
  });
}

bool OutputFile::restore_target() {
  // With no backup, there was no older file, so only a committed new one has to be removed.
  std::error_code ignored;
  if (backup_.empty()) return !committed_ || fs::remove(target_, ignored);
  // An older file that was never replaced or moved is still in place.
  if (!committed_ && is_there(target_)) return true;
  return !platform::replace_file(std::exchange(backup_, {}), target_);
}

void OutputFile::fail(std::string_view cause) const {
  throw OutputError(fmt::format("cannot write {}: {}",
                                path_ == "-" ? "to standard output" : shown(path_), cause));
}

void OutputFile::check(const std::error_code& error) const {
  if (error) fail(error == std::errc::broken_pipe ? "the reader closed the pipe" : error.message());
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

OutputError write_failure(const fs::path& path, const std::error_code& cause) {
  return OutputError(fmt::format("cannot write {}: {}", shown(path), cause.message()));
}

}  // namespace earshot::files
