// nlohmann::json does the parsing, but its own tree keeps no positions, no duplicate keys and no
// order of keys. So its SAX events are used to build a tree of Json values.
#include "scene/json/json.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "scene/diagnostics.h"
#include "scene/limits.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

/// Lets the builder see how far the parser has read, which nlohmann::json does not tell.
struct WatchedIterator {
  // NOLINTBEGIN(readability-identifier-naming): the standard's names
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;
  // NOLINTEND(readability-identifier-naming)

  const char* at;
  const char** furthest;

  const char& operator*() const { return *at; }
  WatchedIterator& operator++() {
    *furthest = ++at;
    return *this;
  }
  bool operator==(const WatchedIterator& other) const { return at == other.at; }
};

/// The parser's error message without its error number, and with the fix for a common mistake.
std::string explain(std::string_view message) {
  const auto has = [message](std::string_view part) { return message.find(part) != message.npos; };
  std::string_view fix;
  if (has("unexpected end of input") || has("missing closing quote")) {
    fix = "; a closing bracket or quote is missing";
  } else if (has("after backslash") || has("must be followed by 4 hex")) {
    fix = "; in a path, write / or \\\\";
  } else if (has("expected '}'") || has("expected ']'")) {
    fix = "; is a comma missing before this?";
  } else if (has("invalid literal") && message.ends_with("`'")) {
    fix = "; remove the ``` lines around the scene";
  } else if (has("invalid literal") && (message.ends_with(" N'") || message.ends_with(" I'"))) {
    fix = "; a number cannot be NaN or Infinity, and text goes in straight double quotes";
  } else if (has("invalid literal")) {
    fix = "; keys and text go in straight double quotes";
  }
  // The cause follows " - ", or else the "] " that ends the error's number. It is cut before the
  // parser's quotation of the input, and to 200 characters.
  const std::size_t dash = message.find(" - ");
  std::string_view cause = message.substr(dash != message.npos ? dash + 3 : message.find("] ") + 2);
  cause = cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200));
  return fmt::format("this is not valid JSON: {}{}", text::printable(cause), fix);
}

bool is_between_values(char letter) {
  return letter == ' ' || letter == '\t' || letter == '\n' || letter == ',' || letter == ':' ||
         letter == ']' || letter == '}';
}

/// Builds the tree from nlohmann::json's SAX events.
class Builder {
 public:
  explicit Builder(std::string_view text)
      : text_(text), furthest_(text.data()), passed_(text.data()), line_start_(text.data()) {}

  Json parse() {
    nlohmann::json::sax_parse(WatchedIterator{text_.data(), &furthest_},
                              WatchedIterator{text_.data() + text_.size(), &furthest_}, this);
    return std::move(root_);
  }

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return add(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*spelling*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::Object{}); }
  bool start_array(std::size_t /*size*/) { return open(Json::Array{}); }
  bool end_object() { return close<Json::Object>(); }
  bool end_array() { return close<Json::Array>(); }

  bool key(std::string& key) {
    auto& object = std::get<Json::Object>(open_.back()->value);
    if (object.size() == 1) object.reserve(3);  // the size of an event, the commonest object
    object.push_back({std::move(key), at_token()});
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const std::exception& error) {
    fail(explain(error.what()));
  }

 private:
  [[noreturn]] void fail(const std::string& message) {
    const Json here = at_token();
    throw Fault({here.line, here.column, path()}, message);
  }

  /// An empty value, placed at the start of the token that has just been read.
  Json at_token() {
    Json placed{nullptr, 0, 0};
    for (; passed_ < furthest_; ++passed_) {
      if (placed.line == 0 && !is_between_values(*passed_)) {
        placed = {nullptr, line_, static_cast<int>(passed_ - line_start_) + 1};
      }
      if (*passed_ == '\n') {
        ++line_;
        line_start_ = passed_ + 1;
      }
    }
    if (placed.line == 0)
      placed = {nullptr, line_, std::max(1, static_cast<int>(passed_ - line_start_))};
    return placed;
  }

  /// The keys and indices that lead to the value being parsed.
  [[nodiscard]] std::string path() const {
    std::string result;
    for (const Json* container : open_) {
      if (const auto* array = std::get_if<Json::Array>(&container->value)) {
        if (container != open_.back()) result += fmt::format("[{}]", array->size() - 1);
      } else if (const auto& object = std::get<Json::Object>(container->value); !object.empty()) {
        result += (result.empty() ? "" : ".") + text::printable(object.back().key);
      }
    }
    return result;
  }

  /// Where the value that has just been parsed is to be stored.
  Json& next_value() {
    if (++values_ > kMaxJsonValues) {
      fail(fmt::format("more than the limit of {} values; put long tracks in CSV files",
                       kMaxJsonValues));
    }
    Json placed = at_token();
    if (open_.empty()) return root_ = std::move(placed);
    if (auto* array = std::get_if<Json::Array>(&open_.back()->value)) {
      return array->emplace_back(std::move(placed));
    }
    return std::get<Json::Object>(open_.back()->value).back().value;
  }

  template <class Value>
  bool add(Value value) {
    next_value().value = std::move(value);
    return true;
  }

  template <class Container>
  bool open(Container empty) {
    if (std::ssize(open_) >= kMaxNesting) {
      open_.clear();
      fail(fmt::format("brackets nest deeper than the limit of {}", kMaxNesting));
    }
    Json& container = next_value();
    container.value = std::move(empty);
    open_.push_back(&container);
    return true;
  }

  template <class Container>
  bool close() {
    std::get<Container>(open_.back()->value).shrink_to_fit();
    open_.pop_back();
    return true;
  }

  std::string_view text_;
  const char* furthest_;  ///< how far the parser has read
  const char* passed_;    ///< how far lines have been counted
  const char* line_start_;
  int line_ = 1;
  Json root_;
  std::vector<Json*> open_;  ///< the arrays and objects not yet closed, the innermost last
  std::int64_t values_ = 0;
};

}  // namespace

const Json* Json::find(std::string_view key) const {
  const auto* object = std::get_if<Object>(&value);
  if (object == nullptr) return nullptr;
  for (const auto& member : *object) {
    if (text::equal_ignoring_case(member.key, key)) return &member.value;
  }
  return nullptr;
}

bool is_remark(std::string_view key) {
  return text::equal_ignoring_case(key, "description") || text::equal_ignoring_case(key, "$schema");
}

void blank_extensions(std::string& text) {
  constexpr std::size_t kNone = std::string::npos;
  std::size_t comma = kNone;  // a comma that is trailing if a closing bracket comes next
  char previous = ',';        // the last character outside comments and white space
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '/' && (text[i + 1] == '/' || text[i + 1] == '*')) {
      const bool block = text[i + 1] == '*';
      std::size_t end = text.find(block ? "*/" : "\n", i + 2);
      if (block && end == kNone) return;  // the parser reports it
      end = std::min(block ? end + 2 : end, text.size());
      for (std::size_t k = i; k < end; ++k) text[k] = text[k] == '\n' ? '\n' : ' ';
    }
    const char letter = text[i];
    if (letter == ' ' || letter == '\t' || letter == '\n') continue;
    if ((letter == ']' || letter == '}') && comma != kNone) text[comma] = ' ';
    comma = letter == ',' && previous != '[' && previous != '{' ? i : kNone;
    previous = letter;
    if (letter != '"') continue;
    // Skips the string, with its escaped characters.
    for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
  }
}

Json parse_json(std::string text) {
  blank_extensions(text);
  if (text::trim(text).empty())
    throw Fault({1, 1}, "the file is empty; `earshot init` writes a scene");
  return Builder(text).parse();
}

}  // namespace earshot::scene
