#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scene/diagnostics.h"
#include "scene/json/json.h"
#include "scene/json/key_path.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {

/// A JSON value with its key path, to be read as the type that the scene format wants there. If the
/// value has the wrong type or is out of range, reading it throws a Fault that points at it.
class Field {
 public:
  Field(const Json& json, std::string path, Diagnostics& diagnostics)
      : json_(&json), path_(json, std::move(path)), diagnostics_(&diagnostics) {}

  [[nodiscard]] bool is_null() const { return holds<std::nullptr_t>(); }
  [[nodiscard]] bool is_number() const { return holds<double>(); }
  [[nodiscard]] bool is_text() const { return holds<std::string>(); }
  [[nodiscard]] bool is_list() const { return holds<Json::Array>(); }
  [[nodiscard]] bool is_object() const { return holds<Json::Object>(); }

  /// Whether this is an object with that key, in any letter case.
  [[nodiscard]] bool has(std::string_view key) const;

  /// The value as each type. Numbers and flags may be in quotes.
  [[nodiscard]] double number() const;
  [[nodiscard]] double number(double min, double max) const;
  [[nodiscard]] std::int64_t integer(std::int64_t min, std::int64_t max) const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] const std::string& text() const;

  /// Looks the text up in a table of text::Named. `what` names the kind of thing, such as "layout",
  /// for the error message.
  template <class Table>
  [[nodiscard]] auto choice(const Table& table, std::string_view what) const {
    if (const auto* entry = text::find_named(table, text::trim(text()))) return entry->value;
    fail_unknown(what, text(), text::names_in(table));
  }

  /// The length and the items of a list.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Field operator[](std::size_t index) const;

  /// An object's keys with their values, in file order, without `description` and `$schema`.
  [[nodiscard]] std::vector<std::pair<std::string_view, Field>> members() const;

  [[nodiscard]] const Json& json() const { return *json_; }
  [[nodiscard]] Location location() const { return {json_->line, json_->column, path_.spelling()}; }
  [[nodiscard]] Diagnostics& diagnostics() const { return *diagnostics_; }
  void warn(std::string message) const { diagnostics_->warn(location(), std::move(message)); }
  [[noreturn]] void fail(const std::string& message) const { throw Fault(location(), message); }
  /// Throws "expected WHAT, but found ...".
  [[noreturn]] void fail_expected(std::string_view what) const;
  /// Throws "unknown WHAT `NAME`", with a suggestion from `known`.
  [[noreturn]] void fail_unknown(std::string_view what, std::string_view name,
                                 std::span<const std::string_view> known) const;

 private:
  /// The item or member `json`, at this position in `parent`.
  Field(const Field& parent, std::size_t position, const Json& json)
      : json_(&json),
        path_(parent.path_.into(*parent.json_, position)),
        diagnostics_(parent.diagnostics_) {}

  template <class Type>
  [[nodiscard]] bool holds() const {
    return std::holds_alternative<Type>(json_->value);
  }

  const Json* json_;
  KeyPath path_;
  Diagnostics* diagnostics_;
};

/// An object with a fixed set of keys. Any other key, and any key given twice, is recorded as an
/// error.
class Fields {
 public:
  Fields(const Field& object, std::span<const std::string_view> keys);
  Fields(const Field& object, std::initializer_list<std::string_view> keys)
      : Fields(object, std::span(keys.begin(), keys.size())) {}

  /// Null if the key is not there.
  [[nodiscard]] const Field* find(std::string_view key) const;

  /// Throws if the key is not there; `example` shows a value for it.
  [[nodiscard]] const Field& need(std::string_view key, std::string_view example) const;

  /// Calls `read` with the field if it is there. A Fault from `read` is recorded, and reading goes
  /// on.
  template <class Read>
  void with(std::string_view key, const Read& read) const {
    if (const Field* field = find(key)) field->diagnostics().attempt([&] { read(*field); });
  }

  /// Whether every key was a known one. If not, a key that seems to be missing may be misspelt.
  [[nodiscard]] bool all_known() const { return all_known_; }

 private:
  using Member = std::pair<std::string_view, Field>;

  Field object_;
  std::vector<Member> found_;
  bool all_known_ = true;
};

}  // namespace earshot::scene
