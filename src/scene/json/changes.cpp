#include "scene/json/changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scene/diagnostics.h"
#include "scene/json/source_names.h"
#include "scene/limits.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

/// A step of a path is a key, a source's name or an index. This tells whether the path begins with
/// the whole of `step`. The path is not simply split at its dots, because a name may have dots of
/// its own.
bool begins_with_step(std::string_view path, std::string_view step, bool in_any_case) {
  const std::string_view head = path.substr(0, step.size());
  return (in_any_case ? text::equal_ignoring_case(head, step) : head == step) &&
         (path.size() == step.size() || path[step.size()] == '.' || path[step.size()] == '[');
}

/// Clears the lines and columns of a value that did not come from the scene's file.
void clear_positions(Json& json) {
  json.line = json.column = 0;
  if (auto* list = std::get_if<Json::Array>(&json.value))
    std::ranges::for_each(*list, clear_positions);
  if (auto* object = std::get_if<Json::Object>(&json.value)) {
    for (Json::Member& member : *object) clear_positions(member.value);
  }
}

/// Follows a change's path through the JSON, one step at a time.
class PathWalker {
 public:
  PathWalker(const Change& change, bool has_calls)
      : change_(change), rest_(change.path), has_calls_(has_calls) {}

  Json& to_end(Json& root) {
    Json* at = &root;
    for (int depth = 0; !rest_.empty(); ++depth) {
      if (depth == kMaxNesting)
        fail(fmt::format("the path is deeper than the limit of {}", kMaxNesting));
      if (depth == 1 && begins_with_step(change_.path, "sources", /*in_any_case=*/true)) {
        at = &into_source(*at);
      } else if (auto* list = std::get_if<Json::Array>(&at->value)) {
        at = &into_item(*list);
      } else {
        at = &into_member(*at);
      }
    }
    return *at;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Fault({}, fmt::format("--set {}: {}", text::printable(change_.path), cause));
  }

 private:
  [[nodiscard]] std::string_view next_step() const {
    return rest_.substr(0, rest_.find_first_of(".[", 1));
  }

  /// Moves past a step of this length, and the dot after it.
  void pass(std::size_t letters) {
    rest_.remove_prefix(letters);
    if (rest_ == ".") fail("the path ends in a dot");
    if (rest_.starts_with('.')) rest_.remove_prefix(1);
  }

  Json& into_item(Json::Array& list) {
    std::string_view step = next_step();
    pass(step.size());
    if (step.starts_with('[') && step.ends_with(']')) step = step.substr(1, step.size() - 2);
    const double index = text::parse_number(step).value_or(-1);
    if (index < 0 || index >= static_cast<double>(list.size()) || index != std::floor(index))
      fail(fmt::format("{} is no index into a list of {}, which counts from 0",
                       text::backticked(step), list.size()));
    return list[static_cast<std::size_t>(index)];
  }

  /// Steps into the source with the longest name that begins the rest of the path, or else into an
  /// index. In a take, `sources` need not list a source, so an unknown name adds an item.
  Json& into_source(Json& sources) {
    if (std::holds_alternative<std::nullptr_t>(sources.value)) sources.value = Json::Array{};
    auto* list = std::get_if<Json::Array>(&sources.value);
    if (list == nullptr) fail("the scene's `sources` is no list");
    const std::vector<std::string> names = source_names(*list);
    const std::string* best = nullptr;
    for (const std::string& name : names) {
      if (begins_with_step(rest_, name, /*in_any_case=*/false) &&
          (best == nullptr || name.size() > best->size()))
        best = &name;
    }
    if (best != nullptr) {
      pass(best->size());
      return (*list)[best - names.data()];
    }
    const std::string name(next_step());
    if (name.starts_with('[') || text::parse_number(name)) return into_item(*list);
    if (!has_calls_)
      fail(fmt::format(
          "unknown source {}: {}", text::backticked(name),
          text::suggest(name, std::vector<std::string_view>(names.begin(), names.end()))));
    pass(name.size());
    return list->emplace_back(Json{Json::Object{{"name", Json{name}}}});
  }

  Json& into_member(Json& json) {
    if (std::holds_alternative<std::nullptr_t>(json.value)) json.value = Json::Object{};
    auto* object = std::get_if<Json::Object>(&json.value);
    if (object == nullptr)
      fail(fmt::format("what stands before {} is a plain value, which has no keys",
                       text::backticked(rest_)));
    // A key with the exact spelling wins over one that differs in case.
    for (const bool in_any_case : {false, true}) {
      for (auto& [key, value] : *object) {
        if (key.empty() || !begins_with_step(rest_, key, in_any_case)) continue;
        pass(key.size());
        return value;
      }
    }
    const std::string key(next_step());
    pass(key.size());
    return object->emplace_back(Json::Member{key, {}}).value;
  }

  const Change& change_;
  std::string_view rest_;  ///< the steps not yet taken
  bool has_calls_;         ///< whether the scene is a take, whose recorded calls create its sources
};

}  // namespace

void apply_change(const Change& change, Json& root) {
  PathWalker walk(change, root.find("calls") != nullptr);
  Json value{change.value};
  try {
    value = parse_json(change.value);
  } catch (const Fault& fault) {
    // A value that is not JSON counts as bare text, unless it begins as a list, an object or a
    // string does.
    if (change.value.find_first_of("[{\"") == 0) walk.fail(fault.what());
  }
  clear_positions(value);
  walk.to_end(root) = std::move(value);
}

}  // namespace earshot::scene
