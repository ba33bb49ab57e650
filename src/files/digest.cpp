#include "files/digest.h"

#include <sha2.h>

#include <array>
#include <cstdint>
#include <vector>

#include "errors/errors.h"
#include "files/reading.h"
#include "platform/file.h"

namespace earshot::files {

std::string sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                    digest.data());
}

std::string file_sha256(const std::filesystem::path& path) {
  require_readable(path);
  std::error_code error;
  const platform::File file = platform::File::open(path, platform::File::Mode::read, error);
  SHA2_CTX context{};
  SHA256Init(&context);
  std::vector<char> block(1 << 16);
  for (std::size_t count = block.size(); !error && count == block.size();) {
    count = file.read(block, error);
    SHA256Update(&context, reinterpret_cast<const std::uint8_t*>(block.data()), count);
  }
  if (error) throw InputError("cannot read " + shown(path));
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256End(&context, digest.data());
}

}  // namespace earshot::files
