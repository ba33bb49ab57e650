#include "naming/names.h"

#include <algorithm>

#include "platform/paths.h"
#include "scene/json/json.h"
#include "text/words.h"

namespace earshot::naming {
namespace {

/// A file's stem, and then its folders from the innermost outward. Characters that mean something
/// in `--set` or `--solo` become underscores.
std::vector<std::string> words_of(const GameFile& file) {
  std::vector<std::string> words;
  for (const auto& part :
       std::filesystem::path(file.relative).replace_extension().relative_path()) {
    std::string word = platform::path_text(part);
    std::ranges::replace_if(
        word,
        [](char letter) { return std::string_view(".*=[]").find(letter) != std::string::npos; },
        '_');
    words.insert(words.begin(), std::move(word));
  }
  return words;
}

}  // namespace

std::string name_of(int file, const Catalog& catalog) {
  const Catalog::Entry& own = catalog.entries()[file];
  const std::vector<std::string> words = words_of(own.file);
  std::ptrdiff_t count = 1;
  for (const Catalog::Entry& other : catalog.entries()) {
    if (other.stem != own.stem || other.sketch.columns() == own.sketch.columns()) continue;
    const std::vector<std::string> others = words_of(other.file);
    const auto [ours, theirs] = std::ranges::mismatch(words, others, text::equal_ignoring_case);
    // A file with the same path is another version of this one, such as a patch's.
    if (ours != words.end()) count = std::max(count, ours - words.begin() + 1);
  }
  std::string name = words.front();
  for (std::ptrdiff_t i = 1; i < count; ++i) name.insert(0, words[i] + '_');
  return scene::is_remark(name) ? name + '_' : name;
}

std::optional<int> namesake(const Match& match, const Catalog& catalog) {
  if (match.files.empty()) return std::nullopt;
  const int shortest = std::ranges::min(match.files, {}, [&](int file) {
    return platform::path_text(catalog.entries()[file].file.relative).size();
  });
  const std::string name = name_of(shortest, catalog);
  const auto gives_name = [&](int file) { return name_of(file, catalog) == name; };
  if (!match.are_copies && !std::ranges::all_of(match.files, gives_name)) return std::nullopt;
  return shortest;
}

}  // namespace earshot::naming
