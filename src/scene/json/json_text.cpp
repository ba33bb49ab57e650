#include "scene/json/json_text.h"

#include <span>

#include "text/escape.h"

namespace earshot::scene {
namespace {

constexpr std::string_view kJsonSpace = " \t\r\n";

const Json* follow_keys(const Json* from, std::span<const std::string_view> keys) {
  for (const std::string_view key : keys) from = from != nullptr ? from->find(key) : nullptr;
  return from;
}

}  // namespace

JsonText::JsonText(std::string text)
    : text_(std::move(text)), plain_(text_), root_(parse_json(text_)) {
  blank_extensions(plain_);
}

const Json* JsonText::find(Path path) const { return follow_keys(&root_, path); }

/// The byte offset at which a member's key begins, or at which the root begins.
std::size_t JsonText::offset_of(const Json& json) const {
  std::size_t line_start = 0;
  for (int line = 1; line < json.line; ++line) line_start = plain_.find('\n', line_start) + 1;
  return line_start + json.column - 1;
}

std::size_t JsonText::value_begin(const Json& json) const {
  if (&json == &root_) return offset_of(json);
  const std::size_t colon = plain_.find(':', value_end(offset_of(json)));
  return plain_.find_first_not_of(kJsonSpace, colon + 1);
}

/// The offset after the key or value at `begin`. The text has been parsed, so quotes and brackets
/// are paired.
std::size_t JsonText::value_end(std::size_t begin) const {
  if (plain_.find_first_of("\"[{", begin) != begin)
    return plain_.find_first_of(", \t\r\n]}", begin);
  std::size_t at = begin;
  for (int depth = 0; at == begin || depth > 0; ++at) {
    if (plain_[at] == '[' || plain_[at] == '{') ++depth;
    if (plain_[at] == ']' || plain_[at] == '}') --depth;
    if (plain_[at] != '"') continue;
    for (++at; plain_[at] != '"'; ++at) at += plain_[at] == '\\' ? 1 : 0;
  }
  return at;
}

void JsonText::replace(std::size_t begin, std::size_t end, std::string_view with) {
  *this = JsonText(std::string(text_).replace(begin, end - begin, with));
}

void JsonText::set(Path path, std::string_view value) {
  if (const Json* member = find(path)) {
    const std::size_t begin = value_begin(*member);
    return replace(begin, value_end(begin), value);
  }
  const Json& parent = *follow_keys(&root_, std::span(path).first(path.size() - 1));
  const auto& members = std::get<Json::Object>(parent.value);
  const std::size_t at =
      members.empty() ? value_begin(parent) + 1 : value_end(value_begin(members.back().value));
  replace(at, at,
          (members.empty() ? "" : ", ") + text::json_string(std::span(path).back()) + ": " +
              std::string(value));
}

void JsonText::add_line(Path path, std::string_view value) {
  const Json& parent = *follow_keys(&root_, std::span(path).first(path.size() - 1));
  const std::size_t brace = value_end(value_begin(parent)) - 1;
  // A comment at the end of the last line is about that line, so the new member comes after it.
  const std::size_t at = text_.find_last_not_of(kJsonSpace, brace - 1) + 1;
  const auto new_line = [](std::size_t depth) { return '\n' + std::string(2 * depth, ' '); };
  std::string line = new_line(path.size()) + text::json_string(std::span(path).back()) + ": ";
  line += value;
  if (text_.find('\n', at) > brace) line += new_line(path.size() - 1);
  std::string longer = std::string(text_).insert(at, line);
  if (const auto& members = std::get<Json::Object>(parent.value); !members.empty()) {
    // A trailing comma, if there was one, now stands between two members and is not blanked.
    const std::size_t end = value_end(value_begin(members.back().value));
    std::string plain = longer;
    blank_extensions(plain);
    if (plain[plain.find_first_not_of(kJsonSpace, end)] != ',') longer.insert(end, ",");
  }
  *this = JsonText(std::move(longer));
}

void JsonText::erase(Path path) {
  const Json* member = find(path);
  if (member == nullptr) return;
  const std::size_t begin = offset_of(*member);
  const std::size_t end = value_end(value_begin(*member));
  const std::size_t before = plain_.find_last_not_of(kJsonSpace, begin - 1);
  const std::size_t after = plain_.find_first_not_of(kJsonSpace, end);
  if (plain_[before] == ',') {
    // A comment between the comma and the member is about the member before, so it stays.
    const std::string between = text_.substr(before + 1, begin - before - 1);
    const bool has_comment = between.find_first_not_of(kJsonSpace) != std::string::npos;
    return replace(before, end, has_comment ? between : "");
  }
  // An object's first member is erased with the comma after it. That may be a trailing comma, which
  // only `text_` has.
  const std::size_t comma = plain_[after] == ',' ? after : text_.find_first_not_of(kJsonSpace, end);
  replace(begin, text_[comma] == ',' ? comma + 1 : end, "");
}

}  // namespace earshot::scene
