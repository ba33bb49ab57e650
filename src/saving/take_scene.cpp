#include "saving/take_scene.h"

#include <fmt/format.h>

#include "files/output_file.h"
#include "files/reading.h"
#include "saving/message.h"
#include "scene/diagnostics.h"
#include "scene/limits.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::saving {
namespace {

using scene::Json;

constexpr auto kDeviceKeys =
    std::to_array<std::string_view>({"rate", "layout", "hrtf", "binaural", "resampler", "limiter"});

/// A take is of version 1, whose defaults are those of the OpenAL library that the program played
/// on.
constexpr std::string_view kNewScene = R"({
  "version": 1,
  "description": "A take: what an OpenAL program played. A value under world, listener, defaults or sources, or in a sound's set, overrides the program's.",
  "output": {},
  "calls": {}
}
)";

bool is_object(const Json* json) {
  return json != nullptr && std::holds_alternative<Json::Object>(json->value);
}

/// A number, a flag, or text without its quotes. Empty for any other value, and for none.
std::string plain_value(const Json* json) {
  if (json == nullptr) return "";
  if (const auto* number = std::get_if<double>(&json->value)) return fmt::format("{}", *number);
  if (const auto* flag = std::get_if<bool>(&json->value)) return fmt::format("{}", *flag);
  const auto* words = std::get_if<std::string>(&json->value);
  return words != nullptr ? *words : "";
}

std::string record_entry(std::string_view key, const Json& value) {
  return fmt::format(" {} {};", key, plain_value(&value));
}

std::string launch_entry(const std::filesystem::path& first) {
  return fmt::format(" it was launched with {};", first.filename().string());
}

}  // namespace

TakeScene::TakeScene(const TakeFiles& files) : files_(files), json_(std::string(kNewScene)) {
  name_own_calls();
}

std::optional<TakeScene> TakeScene::read(const TakeFiles& files) try {
  if (!files::is_there(files.scene)) return std::nullopt;
  std::string text = files::read_text(files.scene, scene::kMaxSceneBytes);
  if (text::trim(text).empty()) return std::nullopt;
  scene::JsonText json(std::move(text));
  if (json.find({"calls"}) == nullptr) return std::nullopt;
  return TakeScene(files, std::move(json));
} catch (const scene::Fault& fault) {
  throw InputError(fmt::format("{}:{}:{}: {}", files::shown(files.scene), fault.location.line,
                               fault.location.column, fault.what()));
}

bool TakeScene::names_own_calls() const {
  return plain_value(json_.find({"calls", "file"})) == files_.calls.filename().string();
}

void TakeScene::name_own_calls() {
  if (!is_object(json_.find({"calls"}))) json_.set({"calls"}, "{}");
  json_.set({"calls", "file"}, text::json_string(files_.calls.filename().string()));
}

std::string TakeScene::record() const { return plain_value(json_.find({"calls", "description"})); }

bool TakeScene::record_has(std::string_view key, const Json& value) const {
  return record().find(record_entry(key, value)) != std::string::npos;
}

bool TakeScene::was_launched_with(const std::filesystem::path& first) const {
  return record().ends_with(launch_entry(first));
}

/// Whether the value of `output.KEY` is the user's and not the last device's. In a scene with no
/// record, `calls.rate` still gives the device's rate. Any other value then counts as the user's if
/// the user has added a section to the scene.
bool TakeScene::is_edited_by_user(std::string_view key, const Json& value) const {
  constexpr std::size_t kSectionsOfNewScene = 4;
  if (has_record()) return !record_has(key, value);
  if (key == "binaural" || key == "resampler")
    return true;  // devices wrote these only with a record
  if (key == "rate") return plain_value(&value) != plain_value(json_.find({"calls", "rate"}));
  return std::get<Json::Object>(json_.find({})->value).size() != kSectionsOfNewScene;
}

/// Sets `output.KEY` to the device's value, unless the device's value has not changed or the user
/// has edited the key. `device_value` is null if the device has no such value.
void TakeScene::fit_output_value(std::string_view key, const Json* device_value) {
  const Json* written = json_.find({"output", key});
  if (device_value != nullptr && record_has(key, *device_value)) return;
  if (plain_value(written) == plain_value(device_value)) return;
  if (written != nullptr && is_edited_by_user(key, *written)) {
    if (device_value != nullptr)
      say(fmt::format("{} keeps its own `output.{}`; the device's is {}",
                      files::shown(files_.scene), key, plain_value(device_value)));
    return;
  }
  if (device_value == nullptr) return json_.erase({"output", key});
  const bool is_text = std::holds_alternative<std::string>(device_value->value);
  json_.set({"output", key},
            is_text ? text::json_string(plain_value(device_value)) : plain_value(device_value));
}

void TakeScene::fit_to(const al::OutputChange& device, const std::filesystem::path& launched_with) {
  const Json output = scene::parse_json(device.scene_output);
  if (!is_object(json_.find({"output"}))) json_.set({"output"}, device.scene_output);
  std::string next_record(kRecordStart);
  for (const std::string_view key : kDeviceKeys) {
    const Json* value = output.find(key);
    fit_output_value(key, value);
    if (value != nullptr) next_record += record_entry(key, *value);
  }
  if (!launched_with.empty()) next_record += launch_entry(launched_with);
  json_.set({"calls", "rate"}, std::to_string(device.rate));
  json_.set({"calls", "description"}, text::json_string(next_record));
}

void TakeScene::write() const { files::write_file(files_.scene, json_.text()); }

}  // namespace earshot::saving
