#include "files/spill_file.h"

#include <string>
#include <system_error>

#include "errors/errors.h"

namespace earshot::files {
namespace {

void check_spill(const std::error_code& error) {
  if (!error) return;
  throw OutputError("cannot use a temporary file for a long sound or take: " + error.message() +
                    "; set TMPDIR, or convert the sound to WAV or FLAC");
}

}  // namespace

SpillFile::SpillFile() {
  std::error_code error;
  file_ = platform::File::create_scratch(error);
  check_spill(error);
}

void SpillFile::append(std::span<const std::byte> bytes) const {
  check_spill(file_.write({reinterpret_cast<const char*>(bytes.data()), bytes.size()}));
}

void SpillFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  std::error_code error;
  const std::size_t count =
      file_.read_at(static_cast<std::int64_t>(offset),
                    {reinterpret_cast<char*>(bytes.data()), bytes.size()}, error);
  if (!error && count < bytes.size()) error = std::make_error_code(std::errc::io_error);
  check_spill(error);
}

}  // namespace earshot::files
