#include "files/spill_file.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <system_error>

#include "errors/errors.h"

namespace earshot::files {
namespace {

[[noreturn]] void fail() {
  throw OutputError("cannot use a temporary file for a long sound or take: " +
                    std::generic_category().message(errno) +
                    "; set TMPDIR, or convert the sound to WAV or FLAC");
}

}  // namespace

SpillFile::SpillFile() {
  const char* folder = std::getenv("TMPDIR");
  std::string name = std::string(folder != nullptr ? folder : "/var/tmp") + "/earshot-XXXXXX";
  descriptor_ = mkstemp(name.data());
  if (descriptor_ < 0) fail();
  unlink(name.c_str());
}

SpillFile::~SpillFile() { close(descriptor_); }

void SpillFile::append(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0) fail();
    bytes = bytes.subspan(written);
  }
}

void SpillFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  if (pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)) !=
      std::ssize(bytes))
    fail();
}

}  // namespace earshot::files
