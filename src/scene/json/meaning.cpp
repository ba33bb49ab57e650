#include "scene/json/meaning.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "files/digest.h"
#include "scene/json/source_names.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

bool affects_sound(std::string_view key, bool is_root) {
  return !is_remark(key) && !(is_root && (key == "expect" || key == "verify"));
}

/// The canonical text of a value. `brackets` has four characters: the two that enclose a list, and
/// the two that enclose an object. Golden files hold hashes of this text, so it can never change.
/// It is not JSON: the brackets vary, and null is spelled as an empty list.
std::string spelling_of(const Json& json, std::string_view brackets, bool is_root = false) {
  if (const auto* number = std::get_if<double>(&json.value)) return fmt::format("{}", *number);
  if (const auto* flag = std::get_if<bool>(&json.value)) return fmt::format("{}", *flag);
  if (const auto* words = std::get_if<std::string>(&json.value)) return text::json_string(*words);
  std::vector<std::string> parts;
  if (const auto* list = std::get_if<Json::Array>(&json.value)) {
    for (const Json& item : *list) parts.push_back(spelling_of(item, brackets));
  } else if (const auto* object = std::get_if<Json::Object>(&json.value)) {
    for (const auto& [spelling, value] : *object) {
      const std::string key = text::lowercase(spelling);
      if (affects_sound(key, is_root))
        parts.push_back(fmt::format("{}:{}", text::json_string(key), spelling_of(value, brackets)));
    }
    std::ranges::sort(parts);
    brackets.remove_prefix(2);
  }
  return fmt::format("{}{}{}", brackets[0], fmt::join(parts, ","), brackets[1]);
}

/// Flattens JSON into a map from key paths to values, down to `most_depth` levels (-1 for all).
class ValueCollector {
 public:
  explicit ValueCollector(int most_depth) : most_depth_(most_depth) {}

  void add(const Json& json, const std::string& path, int depth) {
    const auto* list = std::get_if<Json::Array>(&json.value);
    const auto* object = std::get_if<Json::Object>(&json.value);
    const bool lists_objects = list != nullptr && !list->empty() &&
                               std::holds_alternative<Json::Object>(list->front().value);
    const bool is_empty = object != nullptr && object->empty();
    if (is_empty && depth <= 1) return;  // the same as no such section
    if (depth == most_depth_ || is_empty || (!lists_objects && object == nullptr))
      return add_whole(json, path);
    if (object != nullptr) {
      // In these sections the keys are names that the user chose, so they keep their letter case.
      const bool has_names = path == "sounds" || path == "effects" || path == "buses";
      for (const auto& [spelling, value] : *object) {
        const std::string key = text::lowercase(spelling);
        if (affects_sound(key, depth == 0))
          add(value, (depth == 0 ? "" : path + '.') + text::printable(has_names ? spelling : key),
              depth + 1);
      }
      return;
    }
    const std::vector<std::string> names =
        path == "sources" ? source_names(*list) : std::vector<std::string>();
    for (std::size_t i = 0; i < list->size(); ++i)
      add((*list)[i],
          names.empty() ? fmt::format("{}[{}]", path, i) : path + '.' + text::printable(names[i]),
          depth + 1);
  }

  std::map<std::string, std::string> values;

 private:
  void add_whole(const Json& json, const std::string& path) {
    constexpr std::size_t kLongest = 100;
    const std::string value =
        std::holds_alternative<std::nullptr_t>(json.value) ? "null" : spelling_of(json, "[]{}");
    values[path] = value.size() <= kLongest ? value : '#' + files::sha256(value).substr(0, 16);
  }

  int most_depth_;
};

}  // namespace

std::string meaning_of(const Json& root) { return spelling_of(root, "()()", /*is_root=*/true); }

std::map<std::string, std::string> values_of(const Json& root) {
  constexpr std::size_t kMostValues = 5000;
  std::map<std::string, std::string> values;
  // Go ever deeper, and keep the last result that is small enough. A depth of -1 has no limit.
  for (const int depth : {1, 2, 3, -1}) {
    ValueCollector collector(depth);
    collector.add(root, "", 0);
    if (collector.values.size() > kMostValues) break;
    values = std::move(collector.values);
  }
  return values;
}

}  // namespace earshot::scene
