#pragma once

#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace earshot::scene {

/// A parsed JSON value, with its line and column in the file, so that errors can point at it.
struct Json {
  struct Member;
  using Array = std::pmr::vector<Json>;
  using Object = std::pmr::vector<Member>;  ///< in file order, duplicates included

  std::variant<std::nullptr_t, bool, double, std::string, Array, Object> value;
  int line = 0;  ///< from 1; that of the key, if this is an object's member
  int column = 0;

  /// An object's member, in any letter case; null if there is none.
  [[nodiscard]] const Json* find(std::string_view key) const;
};

struct Json::Member {
  std::string key;
  Json value;
};

/// Parses UTF-8 JSON that may have comments and trailing commas. Throws Fault. The arrays and
/// objects are allocated from `memory`, which must outlive them.
Json parse_json(std::string text,
                std::pmr::memory_resource* memory = std::pmr::new_delete_resource());

/// The letters at the front of `text` that can be part of a number.
std::string_view number_spelling(std::string_view text);

/// The number that `parse_json` reads from this spelling. Empty if it is no JSON number, or is too
/// large or too small for a double.
std::optional<double> parse_plain_number(std::string_view spelling);

/// Turns comments and trailing commas into spaces, so that everything else keeps its position.
void blank_extensions(std::string& text);

/// Whether `key` is `description` or `$schema`, which any object may have and Earshot ignores.
bool is_remark(std::string_view key);

}  // namespace earshot::scene
