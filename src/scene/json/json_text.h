#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "scene/json/json.h"

namespace earshot::scene {

/// Edits the text of a JSON object in place. Members can be set and erased, while all other text
/// stays as the user wrote it, comments and layout included.
class JsonText {
 public:
  /// The keys that lead from the root to a member.
  using Path = std::initializer_list<std::string_view>;

  /// Throws Fault if the text is not JSON.
  explicit JsonText(std::string text);

  /// Null if there is no such member. The next change invalidates the result.
  [[nodiscard]] const Json* find(Path path) const;

  /// Replaces a member's value, or adds the member. `value` must be valid JSON text, and the
  /// member's parent must be an object.
  void set(Path path, std::string_view value);
  /// Adds a member on a line of its own, indented by its depth, after all that its parent holds.
  /// The parent must be an object that lacks the member.
  void add_line(Path path, std::string_view value);
  /// Does nothing if there is no such member.
  void erase(Path path);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  [[nodiscard]] std::size_t offset_of(const Json& json) const;
  [[nodiscard]] std::size_t value_begin(const Json& json) const;
  [[nodiscard]] std::size_t value_end(std::size_t begin) const;
  void replace(std::size_t begin, std::size_t end, std::string_view with);

  std::string text_;
  std::string plain_;  ///< `text_` with spaces in place of comments and trailing commas
  Json root_;
};

}  // namespace earshot::scene
