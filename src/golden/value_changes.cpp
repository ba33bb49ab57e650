#include "golden/value_changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>

#include "scene/scene.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

bool has_below(const SceneValues& values, const std::string& path) {
  return std::ranges::any_of(std::array{'.', '['}, [&](char mark) {
    const auto next = values.lower_bound(path + mark);
    return next != values.end() && next->first.starts_with(path + mark);
  });
}

bool has(const SceneValues& values, const std::string& path) {
  return values.contains(path) || has_below(values, path);
}

/// What an attribute that the scene does not give has all the same.
std::optional<std::string> default_at(const SceneValues& values, const std::string& path) {
  const std::size_t dot = path.rfind('.');
  const std::string object = path.substr(0, dot);
  const std::string key = path.substr(dot + 1);
  const bool is_source =
      object.starts_with("sources.") && std::ranges::count(object, '.') == 1 && has(values, object);
  if (!is_source && object != "defaults" && object != "world" && object != "listener")
    return std::nullopt;
  if (is_source && has(values, "defaults." + key)) {
    const auto shared = values.find("defaults." + key);
    return shared != values.end() ? std::optional(shared->second) : std::nullopt;
  }
  if (key == "distance_model")
    return object == "world" ? std::optional(R"("inverse_clamped")") : std::nullopt;
  const auto* info = std::ranges::find(al::kAttributes, key, &al::AttributeInfo::name);
  if (info == al::kAttributes.end() || info->initial.x == al::kAny || key == "velocity")
    return std::nullopt;
  if (info->kind == al::Kind::vector) return "[0,0,0]";
  if (info->kind == al::Kind::flag) return "false";
  return info->kind == al::Kind::number ? std::optional(fmt::format("{}", info->initial.x))
                                        : std::nullopt;
}

/// Empty where there is nothing; `#` where there is too much to show.
std::optional<std::string> value_at(const SceneValues& values, const std::string& path) {
  if (const auto found = values.find(path); found != values.end()) return found->second;
  return has_below(values, path) ? "#" : default_at(values, path);
}

/// The start of `path` up to where `other` has nothing, so that a new source is one change. The
/// keys of the world and the listener have defaults, so those go on.
std::string first_missing(const std::string& path, const SceneValues& other) {
  for (std::size_t end = path.find_first_of(".["); end != std::string::npos;
       end = path.find_first_of(".[", end + 1)) {
    std::string head = path.substr(0, end);
    const bool is_section =
        head == "world" || head == "listener" || head == "defaults" || head == "output";
    if (!is_section && (other.contains(head) || !has_below(other, head))) return head;
  }
  return path;
}

}  // namespace

std::vector<std::string> describe_changes(const SceneValues& then, const SceneValues& now) {
  constexpr std::size_t kMostChanges = 6;
  std::set<std::string> paths;
  for (const auto& [values, other] : {std::pair(&then, &now), std::pair(&now, &then)}) {
    for (const auto& [path, value] : *values) {
      const auto twin = other->find(path);
      if (twin == other->end() || twin->second != value)
        paths.insert(twin == other->end() ? first_missing(path, *other) : path);
    }
  }
  std::vector<std::string> sentences;
  for (const std::string& path : paths) {
    const auto was = value_at(then, path);
    const auto is = value_at(now, path);
    if (was == is) continue;
    const auto is_shown = [](const std::optional<std::string>& value) {
      return !value || !value->starts_with('#');
    };
    std::string change = !was ? "is new" : !is ? "is gone" : "changed";
    if (is_shown(was) && is_shown(is))
      change = fmt::format("was {}, is {}", was.value_or("not set"), is.value_or("not set"));
    sentences.push_back(text::printable(fmt::format("{} {}", path, change)));
  }
  if (const std::size_t count = sentences.size(); count > kMostChanges) {
    sentences.resize(kMostChanges - 1);
    sentences.push_back(fmt::format("and {} more changes", count - sentences.size()));
  }
  return sentences;
}

}  // namespace earshot::golden
