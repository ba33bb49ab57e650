#include "golden/stored_golden.h"

#include <fmt/format.h>

#include <fstream>

#include "files/digest.h"
#include "files/reading.h"
#include "golden/stored_trace.h"

namespace earshot::golden {

namespace fs = std::filesystem;
using scene::Store;

bool StoredGolden::exists() const {
  return fingerprint || is_levels_file(files.levels) ||
         (files::is_there(files.audio) && files::is_there(files.trace));
}

std::string StoredGolden::audio_hash() const {
  if (store == Store::levels) return read_levels(files.levels).audio_hash;
  const auto pointed_at = lfs_hash(files.audio);
  return pointed_at ? *pointed_at : files::file_sha256(files.audio);
}

Levels StoredGolden::levels(const Cancellation& cancellation) const {
  return store == Store::levels ? read_levels(files.levels)
                                : measure_levels(files.audio, cancellation);
}

StoredGolden find_golden(const fs::path& scene, Store assumed) {
  const GoldenFiles files(scene);
  StoredGolden golden{files, read_fingerprint(files.inputs), assumed};
  if (golden.fingerprint) {
    golden.store = golden.fingerprint->levels.empty() ? Store::audio : Store::levels;
  } else if (golden.exists() && !files::is_there(golden.sound())) {
    golden.store = assumed == Store::audio ? Store::levels : Store::audio;
  }
  return golden;
}

bool is_levels_file(const fs::path& path) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return false;
  try {
    return read_golden_text(path).starts_with(kLevelsSignature);
  } catch (const InputError&) {
    return false;
  }
}

std::optional<std::string> lfs_hash(const fs::path& path) {
  constexpr std::string_view kKey = "oid sha256:";
  constexpr std::size_t kDigits = 64;
  if (!files::begins_with(path, "version https://git-lfs.")) return std::nullopt;
  // The readers in `files` refuse a pointer, so that none is taken for the real file.
  std::ifstream pointer(path, std::ios::binary);
  for (std::string line; std::getline(pointer, line);) {
    // Exactly 64 hexadecimal digits must follow the key. The added space ends the digits if the
    // line ends with them.
    if (line.starts_with(kKey) &&
        line.substr(kKey.size(), kDigits + 1).append(" ").find_first_not_of("0123456789abcdef") ==
            kDigits)
      return line.substr(kKey.size(), kDigits);
  }
  return std::nullopt;
}

std::string content_hash(const fs::path& path) try {
  if (auto pointed_at = lfs_hash(path)) return std::move(*pointed_at);
  return path.extension() == ".wav" ? files::file_sha256(path) : text_hash(path);
} catch (const InputError&) {
  return "";
}

std::string describe_other_store(Store stored, Store wanted) {
  return fmt::format(
      "the golden stores {}, but the scene's `verify.store` is `{}`; `earshot verify --update` "
      "converts it",
      text::name_in(scene::kStores, stored), text::name_in(scene::kStores, wanted));
}

std::string describe_missing(const fs::path& file) {
  return fmt::format("the golden file {} is missing; `earshot verify --update` writes it",
                     files::shown(file));
}

}  // namespace earshot::golden
