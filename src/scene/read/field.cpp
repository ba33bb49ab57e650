#include "scene/read/field.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "al/attributes.h"
#include "tracks/limits.h"

namespace earshot::scene {
namespace {

std::string describe(const Json& json) {
  if (const auto* number = std::get_if<double>(&json.value)) return fmt::format("{}", *number);
  if (const auto* flag = std::get_if<bool>(&json.value)) return *flag ? "true" : "false";
  if (const auto* words = std::get_if<std::string>(&json.value)) {
    return "the text " + text::backticked(*words);
  }
  if (const auto* list = std::get_if<Json::Array>(&json.value)) {
    return fmt::format("a list of {}", list->size());
  }
  return std::holds_alternative<Json::Object>(json.value) ? "an object" : "null";
}

/// Earshot's key for a name that other audio engines use. For these names, suggesting the key with
/// the nearest spelling would be no help, or would suggest the wrong key.
std::optional<std::string_view> our_key_for(std::string_view key) {
  constexpr auto kOtherNames = std::to_array<text::Named<std::string_view>>({
      {"mindistance", "reference_distance"},
      {"mindist", "reference_distance"},
      {"refdistance", "reference_distance"},
      {"unitsize", "reference_distance"},
      {"volume", "gain"},
      {"minvolume", "min_gain"},
      {"maxvolume", "max_gain"},
      {"playbackrate", "pitch"},
  });
  std::string letters(key);
  std::erase_if(letters,
                [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
  const auto* entry = text::find_named(kOtherNames, letters);
  return entry != nullptr ? std::optional(entry->value) : std::nullopt;
}

/// The most keys that a message lists.
constexpr std::size_t kMostKeysListed = 24;

/// How many of the words of `key`, which underscores separate, occur in `typed`. Words of under
/// three letters do not count.
int words_shared(std::string_view key, std::string_view typed) {
  int count = 0;
  for (std::size_t start = 0, end = 0; start < key.size(); start = end + 1) {
    end = std::min(key.find('_', start), key.size());
    if (end - start >= 3 && typed.find(key.substr(start, end - start)) != std::string_view::npos)
      ++count;
  }
  return count;
}

/// Suggests keys for an object that has too many to list them all. First come the keys that share
/// words with the unknown one, as `start` does with `startTime`, and then those that most scenes
/// use.
std::string list_likeliest_keys(std::string_view unknown, std::span<const std::string_view> known) {
  constexpr auto kCommonest = std::to_array<std::string_view>(
      {"sound", "name", "position", "gain", "start", "stop", "looping", "pitch", "bus", "vary",
       "overlap", "queue", "offset", "sends", "filter", "attenuation", "distance_curve", "type"});
  const std::string typed = text::lowercase(unknown);
  std::vector<std::string_view> keys(known.begin(), known.end());
  std::ranges::stable_sort(keys, {}, [&](std::string_view key) {
    return std::pair(-words_shared(key, typed),
                     std::ranges::find(kCommonest, key) - kCommonest.begin());
  });
  return fmt::format("the likeliest of the {} keys here are `{}`", keys.size(),
                     fmt::join(std::span(keys).first(kMostKeysListed), "`, `"));
}

}  // namespace

void Field::fail_expected(std::string_view what) const {
  fail(fmt::format("expected {}, but found {}", what, describe(*json_)));
}

void Field::fail_unknown(std::string_view what, std::string_view name,
                         std::span<const std::string_view> known) const {
  const auto ours = our_key_for(name);
  const std::string_view meant = ours && std::ranges::count(known, *ours) > 0 ? *ours : name;
  const bool lists_likeliest =
      what == "key" && known.size() > kMostKeysListed && !text::closest(meant, known);
  fail(fmt::format(
      "unknown {} {}: {}", what, text::backticked(name),
      lists_likeliest ? list_likeliest_keys(name, known) : text::suggest(meant, known)));
}

bool Field::has(std::string_view key) const { return json_->find(key) != nullptr; }

double Field::number() const {
  if (const auto* number = std::get_if<double>(&json_->value)) return *number;
  if (const auto number = is_text() ? text::parse_number(text()) : std::nullopt) return *number;
  fail_expected("a number");
}

double Field::number(double min, double max) const {
  const double value = tracks::snapped_to_limit(number());
  if (std::abs(value) > al::kAny)
    fail(fmt::format("{} is too large: the limit is {:.2g}", value, al::kAny));
  if (value < min || value > max) {
    fail(fmt::format("{} is out of range: it must be {}", value, tracks::describe_range(min, max)));
  }
  return value;
}

std::int64_t Field::integer(std::int64_t min, std::int64_t max) const {
  const double value = number(static_cast<double>(min), static_cast<double>(max));
  if (value != std::floor(value)) fail_expected("a whole number");
  return static_cast<std::int64_t>(value);
}

bool Field::flag() const {
  if (const auto* flag = std::get_if<bool>(&json_->value)) return *flag;
  if (is_text() && text::equal_ignoring_case(text(), "true")) return true;
  if (is_text() && text::equal_ignoring_case(text(), "false")) return false;
  fail_expected("true or false");
}

const std::string& Field::text() const {
  if (!is_text()) fail_expected("text in quotes");
  return std::get<std::string>(json_->value);
}

std::size_t Field::size() const {
  if (!is_list()) fail_expected("a list in [ ]");
  return std::get<Json::Array>(json_->value).size();
}

Field Field::operator[](std::size_t index) const {
  return {*this, index, std::get<Json::Array>(json_->value).at(index)};
}

std::vector<std::pair<std::string_view, Field>> Field::members() const {
  if (!is_object()) fail_expected("an object in { }");
  std::vector<std::pair<std::string_view, Field>> result;
  const auto& object = std::get<Json::Object>(json_->value);
  result.reserve(object.size());
  for (std::size_t i = 0; i < object.size(); ++i) {
    const auto& [key, value] = object[i];
    if (!std::holds_alternative<std::string>(value.value) || !is_remark(key))
      result.emplace_back(key, Field(*this, i, value));
  }
  return result;
}

Fields::Fields(const Field& object, std::span<const std::string_view> keys)
    : object_(object), found_(object.members()) {
  // The members that pass move to the front, each under its key's own spelling.
  auto end = found_.begin();
  for (auto& member : found_) {
    const std::string_view key = text::trim(member.first);
    const Field& field = member.second;
    all_known_ &= object.diagnostics().attempt([&] {
      const auto known = std::ranges::find_if(
          keys, [key](std::string_view name) { return text::equal_ignoring_case(name, key); });
      if (known == keys.end() && is_remark(key)) field.fail_expected("text in quotes");
      if (known == keys.end()) field.fail_unknown("key", key, keys);
      const auto first = std::ranges::find(found_.begin(), end, *known, &Member::first);
      if (first != end) {
        const int line = first->second.json().line;  // 0 in the value of a `--set`
        field.fail(fmt::format("duplicate key `{}`{}; remove one", *known,
                               line > 0 ? fmt::format(", first given on line {}", line) : ""));
      }
      member.first = *known;
      if (&*end != &member) *end = std::move(member);
      ++end;
    });
  }
  found_.erase(end, found_.end());
}

const Field* Fields::find(std::string_view key) const {
  const auto entry = std::ranges::find(found_, key, &Member::first);
  return entry == found_.end() ? nullptr : &entry->second;
}

const Field& Fields::need(std::string_view key, std::string_view example) const {
  if (const Field* field = find(key)) return *field;
  object_.fail(fmt::format("`{}` is missing; add \"{}\": {}", key, key, example));
}

}  // namespace earshot::scene
