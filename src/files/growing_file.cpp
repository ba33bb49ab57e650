#include "files/growing_file.h"

#include "files/output_file.h"

namespace earshot::files {

std::optional<GrowingFile> GrowingFile::create(const std::filesystem::path& path) {
  std::error_code error;
  platform::File file = platform::File::open(path, platform::File::Mode::create_new, error);
  if (error == std::errc::file_exists) return std::nullopt;
  if (error) throw write_failure(path, error);
  return GrowingFile(path, std::move(file));
}

void GrowingFile::append(std::string_view bytes) const {
  if (const std::error_code error = file_.write(bytes)) throw write_failure(path_, error);
}

}  // namespace earshot::files
