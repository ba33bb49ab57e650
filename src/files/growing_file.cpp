#include "files/growing_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "files/reading.h"

namespace earshot::files {

std::optional<GrowingFile> GrowingFile::create(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor >= 0) return GrowingFile(path, descriptor);
  if (errno == EEXIST) return std::nullopt;
  throw write_failure(path);
}

GrowingFile::~GrowingFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void GrowingFile::append(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0) throw write_failure(path_);
    bytes.remove_prefix(written);
  }
}

}  // namespace earshot::files
