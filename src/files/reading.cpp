#include "files/reading.h"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <system_error>
#include <vector>

#include "errors/errors.h"
#include "platform/file.h"
#include "platform/file_access.h"
#include "platform/paths.h"
#include "text/encoding.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;

/// "; did you mean ...?" if the folder has a file of a similar name.
std::string similar_file(const fs::path& path) {
  constexpr std::size_t kMostLookedAt = 2000;
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", error), end;
       !error && entry != end && names.size() < kMostLookedAt; entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  const std::vector<std::string_view> views(names.begin(), names.end());
  const auto match = text::closest(path.filename().string(), views);
  return match ? fmt::format("; did you mean {}?", text::backticked(*match)) : "";
}

}  // namespace

std::string shown(const fs::path& path) {
  return text::inert(text::printable(platform::path_text(path)));
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool is_link(const fs::path& path) {
  std::error_code ignored;
  return fs::is_symlink(path, ignored);
}

InputError read_failure(const fs::path& path, std::string_view cause) {
  return InputError(fmt::format("cannot read {}: {}", shown(path), cause));
}

InputError exists_already(const fs::path& path) {
  return InputError(shown(path) +
                    " exists already; choose another name, or replace it with --force");
}

fs::path identity_of(const fs::path& path) {
  constexpr int kMostLinks = 40;  // as in Linux
  std::error_code error;
  fs::path resolved = fs::absolute(path, error);
  for (int links = 0; !error && links <= kMostLinks; ++links) {
    // `weakly_canonical` does not follow a link to a file that does not exist yet, so this loop
    // follows such links itself.
    resolved = fs::weakly_canonical(resolved, error);
    if (error) break;
    if (!is_link(resolved)) return resolved;
    resolved = resolved.parent_path() / fs::read_symlink(resolved, error);
  }
  return path;
}

fs::path place_of(const fs::path& path) {
  return identity_of(path.parent_path() / ".") / path.filename();
}

void require_readable(const fs::path& path) {
  if (const std::error_code cause = platform::check_readable(path)) {
    throw read_failure(path, cause == std::errc::no_such_file_or_directory
                                 ? "no such file" + similar_file(path)
                                 : cause.message());
  }
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw read_failure(path, "it is a folder");
  if (begins_with(path, "version https://git-lfs.")) {
    throw read_failure(
        path, "it is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`");
  }
}

void require_size_within(const fs::path& path, std::uintmax_t size, std::uintmax_t max_bytes) {
  if (size <= max_bytes) return;
  throw read_failure(path, fmt::format("it is larger than the limit of {} MiB", max_bytes >> 20));
}

void read_blocks(const fs::path& path, const ConsumeBlock& consume) {
  require_readable(path);
  std::error_code error;
  const platform::File file = platform::File::open(path, platform::File::Mode::read, error);
  std::array<char, 65536> block{};
  for (std::size_t count = block.size(); !error && count == block.size();) {
    count = file.read(block, error);
    if (count > 0) consume({block.data(), count});
  }
  if (error) throw read_failure(path, error.message());
}

std::string read_bytes(const fs::path& path, std::uintmax_t max_bytes) {
  std::error_code unknown_size;
  const std::uintmax_t size = fs::file_size(path, unknown_size);
  std::string bytes;
  read_blocks(path, [&](std::string_view block) {
    if (bytes.empty() && !unknown_size) {
      require_size_within(path, size, max_bytes);
      bytes.reserve(size);
    }
    require_size_within(path, bytes.size() + block.size(), max_bytes);
    bytes += block;
  });
  return bytes;
}

std::string decode_text(const fs::path& path, std::string bytes) {
  try {
    return text::decode(std::move(bytes));
  } catch (const InputError& error) {
    throw read_failure(path, error.what());
  }
}

std::string read_text(const fs::path& path, std::uintmax_t max_bytes) {
  return decode_text(path, read_bytes(path, max_bytes));
}

bool begins_with(const fs::path& path, std::string_view bytes) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return false;
  std::string found(bytes.size(), '\0');
  return std::ifstream(path, std::ios::binary).read(found.data(), std::ssize(found)) &&
         found == bytes;
}

}  // namespace earshot::files
