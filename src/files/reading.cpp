#include "files/reading.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <vector>

#include "errors/errors.h"
#include "text/encoding.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, std::string_view cause) {
  throw InputError(fmt::format("cannot read {}: {}", shown(path), cause));
}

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

std::string shown(const fs::path& path) { return text::inert(text::printable(path.string())); }

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool is_link(const fs::path& path) {
  std::error_code ignored;
  return fs::is_symlink(path, ignored);
}

OutputError write_failure(const std::filesystem::path& path) {
  const int error = errno;
  return OutputError(
      fmt::format("cannot write {}: {}", shown(path), std::generic_category().message(error)));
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
    // This follows every link but one to a file that does not exist yet.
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
  if (access(path.c_str(), R_OK) != 0) {
    const int cause = errno;
    fail(path, cause == ENOENT ? "no such file" + similar_file(path)
                               : std::generic_category().message(cause));
  }
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) fail(path, "it is a folder");
  if (begins_with(path, "version https://git-lfs.")) {
    fail(path, "it is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`");
  }
}

std::string read_bytes(const fs::path& path, std::uintmax_t max_bytes) {
  require_readable(path);
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    fail(path, fmt::format("it is larger than the limit of {} MiB", max_bytes >> 20));
  };
  std::string bytes;
  std::error_code unknown_size;
  if (const std::uintmax_t size = fs::file_size(path, unknown_size); !unknown_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::ifstream file(path, std::ios::binary);
  std::array<char, 65536> chunk{};
  while (file.read(chunk.data(), chunk.size()).gcount() > 0) {
    check_size(bytes.size() + file.gcount());
    bytes.append(chunk.data(), file.gcount());
  }
  if (!file.eof()) fail(path, std::generic_category().message(errno));
  return bytes;
}

std::string read_text(const fs::path& path, std::uintmax_t max_bytes) {
  std::string bytes = read_bytes(path, max_bytes);
  try {
    return text::decode(std::move(bytes));
  } catch (const InputError& error) {
    fail(path, error.what());
  }
}

bool begins_with(const fs::path& path, std::string_view bytes) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return false;
  std::string found(bytes.size(), '\0');
  return std::ifstream(path, std::ios::binary).read(found.data(), std::ssize(found)) &&
         found == bytes;
}

}  // namespace earshot::files
