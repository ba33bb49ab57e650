#include "files/digest.h"

#include <sha2.h>

#include <array>

#include "errors/errors.h"
#include "files/reading.h"

namespace earshot::files {

std::string sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                    digest.data());
}

std::string file_sha256(const std::filesystem::path& path) {
  require_readable(path);
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  if (SHA256File(path.c_str(), digest.data()) == nullptr)
    throw InputError("cannot read " + shown(path));
  return digest.data();
}

}  // namespace earshot::files
