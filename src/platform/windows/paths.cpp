// The names of files on Windows.

#include "platform/paths.h"

#include <algorithm>
#include <array>
#include <utility>

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

/// `*` stands for any characters, and `?` for one. Windows' own search is not used, as it also
/// matches the short aliases of names, such as LONGNA~1.
bool fits_pattern(std::wstring_view name, std::wstring_view pattern) {
  for (; !pattern.empty() && pattern[0] != L'*'; pattern.remove_prefix(1), name.remove_prefix(1)) {
    if (name.empty() || (pattern[0] != L'?' && pattern[0] != name[0])) return false;
  }
  if (pattern.empty()) return name.empty();
  return fits_pattern(name, pattern.substr(1)) ||
         (!name.empty() && fits_pattern(name.substr(1), pattern));
}

/// Adds the entries of `folder` that `part`, one name of a path, stands for.
void add_matches(const std::filesystem::path& folder, const std::filesystem::path& part,
                 std::vector<std::filesystem::path>& matches) {
  std::error_code error;
  const std::wstring pattern = in_capitals(part.native());
  if (pattern.find_first_of(L"*?") == std::wstring::npos) {
    if (std::filesystem::exists(folder / part, error)) matches.push_back(folder / part);
    return;
  }
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::wstring name = entry->path().filename();
    const bool is_hidden = name.starts_with(L'.') && !pattern.starts_with(L'.');
    if (!is_hidden && fits_pattern(in_capitals(name), pattern)) matches.push_back(folder / name);
  }
}

}  // namespace

std::string path_text(const std::filesystem::path& path) {
  std::string text = to_utf8(path.native());
  std::ranges::replace(text, '\\', '/');
  return text;
}

std::filesystem::path path_key(const std::filesystem::path& path) {
  return in_capitals(path.native());
}

bool is_pipe_or_device(const std::filesystem::path& path) {
  const std::wstring full = full_path(path.c_str());
  // The prefix `\\.\` marks a pipe or a device, unless a drive's path follows, as in
  // `\\.\C:\a.wav`.
  return full.starts_with(LR"(\\.\)") && full.find(L":\\") == std::wstring::npos;
}

bool is_reserved_file_name(std::string_view name) {
  constexpr std::array<std::wstring_view, 6> kDevices{L"CON", L"PRN",    L"AUX",
                                                      L"NUL", L"CONIN$", L"CONOUT$"};
  // Windows also takes the superscripts 1, 2 and 3 as the number of a COM or LPT port.
  constexpr std::wstring_view kPortNumbers = L"0123456789\u00B9\u00B2\u00B3";
  std::wstring stem = in_capitals(to_wide(name.substr(0, name.find('.'))));
  stem.erase(stem.find_last_not_of(L' ') + 1);
  const bool is_port = stem.size() == 4 && (stem.starts_with(L"COM") || stem.starts_with(L"LPT")) &&
                       kPortNumbers.find(stem[3]) != std::wstring_view::npos;
  return is_port || std::ranges::count(kDevices, stem) > 0;
}

std::vector<std::string> expand_wildcards(const std::string& word) {
  if (word.find_first_of("*?") == std::string::npos) return {word};
  const std::filesystem::path pattern = word;
  std::vector<std::filesystem::path> matches{pattern.root_path()};
  for (const std::filesystem::path& part : pattern.relative_path()) {
    for (const std::filesystem::path& folder : std::exchange(matches, {}))
      add_matches(folder, part, matches);
  }
  if (matches.empty()) return {word};
  std::vector<std::string> words(matches.size());
  std::ranges::transform(matches, words.begin(), path_text);
  std::ranges::sort(words);
  return words;
}

}  // namespace earshot::platform
