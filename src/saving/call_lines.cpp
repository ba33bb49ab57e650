#include "saving/call_lines.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "scene/scene.h"

namespace earshot::saving {
namespace {

/// Whether the value reads back exactly if it is written with a float's few digits. The reader
/// parses the digits as a double and then rounds that to a float. One float, near 7e-26, does not
/// survive rounding twice, so tiny values are written as doubles.
bool is_float(double value) {
  return value == static_cast<float>(value) && (value == 0 || std::abs(value) > 1e-20);
}

void write_curve(const acoustics::DistanceCurve* curve, text::JsonWriter& json) {
  if (curve == nullptr) {
    json.null();
    return;
  }
  json.begin_object().key("keys").begin_array();
  for (const auto& point : curve->points) json.array(std::array{point.distance, point.gain});
  json.end().member("interpolation", text::name_in(scene::kInterpolations, curve->interpolation));
  json.end();
}

/// The name of a distance model in a calls file. A model with distance delay goes by the name of
/// its AL token.
std::string_view model_word(double token) {
  const al::ModelInfo& info = *al::find_model(static_cast<al::Token>(token));
  return info.delayed ? info.token_name : text::name_in(scene::kModels, info.model);
}

/// Writes a string such as "source12".
void write_numbered_name(std::string_view noun, std::uint32_t number, text::JsonWriter& json) {
  std::array<char, 32> name;
  char* digits = std::ranges::copy(noun, name.data()).out;
  json.value(
      std::string_view(name.data(), std::to_chars(digits, name.data() + name.size(), number).ptr));
}

}  // namespace

void write_slot_name(std::uint32_t name, text::JsonWriter& json) {
  if (name == 0) {
    json.null();
  } else {
    write_numbered_name("slot", name, json);
  }
}

void CallLines::begin_line(Frame frame, const Target& target) {
  end_line();
  is_line_open_ = true;
  json_.begin_object().key("at").begin_object().member("frame", frame).end();
  switch (target.kind) {
    case Target::Kind::none: break;
    case Target::Kind::listener: json_.member("listener", true); break;
    case Target::Kind::world: json_.member("world", true); break;
    case Target::Kind::source:
      write_numbered_name("source", target.name, json_.key("source"));
      break;
    case Target::Kind::effect: write_numbered_name("slot", target.name, json_.key("effect")); break;
  }
}

void CallLines::end_line() {
  if (!std::exchange(is_line_open_, false)) return;
  if (set_target_.kind != Target::Kind::none) {
    json_.end();
    if (has_doubles_) json_.member("double", true);
    set_target_.kind = Target::Kind::none;
    set_attributes_.reset();
    has_doubles_ = has_floats_ = false;
  }
  json_.end().end_line();
}

text::JsonWriter& CallLines::act(Frame frame, const Target& target, std::string_view action) {
  begin_line(frame, target);
  return json_.member("do", action);
}

text::JsonWriter& CallLines::begin_set(Frame frame, const Target& target) {
  begin_line(frame, target);
  set_target_ = target;
  set_frame_ = frame;
  return json_.key("set").begin_object();
}

void CallLines::add_numbers(std::string_view key, const Vec3& value, bool is_vector) {
  const bool fits_floats =
      is_float(value.x) && (!is_vector || (is_float(value.y) && is_float(value.z)));
  if (!has_doubles_ && !fits_floats) {
    if (has_floats_) begin_set(set_frame_, Target(set_target_));
    has_doubles_ = true;
  }
  has_floats_ = !has_doubles_;
  json_.key(key);
  if (is_vector) json_.begin_array();
  for (int axis = 0; axis < (is_vector ? 3 : 1); ++axis) {
    const double number = value.*kAxes[axis];
    has_doubles_ ? json_.exact(number) : json_.exact(static_cast<float>(number));
  }
  if (is_vector) json_.end();
}

void CallLines::set(Frame frame, const Target& target, al::Attribute attribute,
                    const al::Setting& setting) {
  const auto index = static_cast<std::size_t>(attribute);
  if (set_target_ != target || set_frame_ != frame || set_attributes_[index])
    begin_set(frame, target);
  const std::string& key = scene::call_key(attribute);
  const al::Kind kind = al::info(attribute).kind;
  const double value = setting.value.x;
  if (kind == al::Kind::flag) {
    json_.member(key, value != 0);
  } else if (kind == al::Kind::model) {
    json_.member(key, model_word(value));
  } else if (kind == al::Kind::curve) {
    write_curve(setting.curve(), json_.key(key));
  } else if (al::is_send_slot(attribute)) {
    write_slot_name(static_cast<std::uint32_t>(value), json_.key(key));
  } else {
    add_numbers(key, setting.value, kind == al::Kind::vector);
  }
  set_attributes_.set(index);
}

std::string_view CallLines::finished_text() {
  end_line();
  return json_.view();
}

}  // namespace earshot::saving
