#include "saving/call_lines.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "scene/scene.h"

namespace earshot::saving {
namespace {

/// Whether a reader gets the value back from a float's few digits. It reads them as a double first,
/// and one float, near 7e-26, does not survive rounding twice.
bool is_float(double value) {
  return value == static_cast<float>(value) && (value == 0 || std::abs(value) > 1e-20);
}

std::string curve_json(const acoustics::DistanceCurve* curve) {
  if (curve == nullptr) return "null";
  std::string keys;
  for (const auto& point : curve->points)
    keys += fmt::format("{}[{},{}]", keys.empty() ? "" : ",", point.distance, point.gain);
  return fmt::format(R"({{"keys":[{}],"interpolation":"{}"}})", keys,
                     text::name_in(scene::kInterpolations, curve->interpolation));
}

std::string model_json(double token) {
  const al::ModelInfo& info = *al::find_model(static_cast<al::Token>(token));
  return fmt::format(R"("{}")",
                     info.delayed ? info.token_name : text::name_in(scene::kModels, info.model));
}

}  // namespace

std::string slot_json(std::uint32_t name) {
  return name == 0 ? "null" : fmt::format(R"("slot{}")", name);
}

template <class Number>
void CallLines::add_number(Number number) {
  std::array<char, 32> digits;
  text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  if (number == 0 && std::signbit(number))
    text_ += ".0";  // or it would be read as a whole number, with no sign
}

void CallLines::begin(Frame frame, const Target& target) {
  end_set();
  text_ += R"({"at":{"frame":)";
  add_number(frame);
  switch (target.kind) {
    case Target::Kind::none: text_ += '}'; return;
    case Target::Kind::listener: text_ += R"(},"listener":true)"; return;
    case Target::Kind::world: text_ += R"(},"world":true)"; return;
    case Target::Kind::source: text_ += R"(},"source":"source)"; break;
    case Target::Kind::effect: text_ += R"(},"effect":"slot)"; break;
  }
  add_number(target.name);
  text_ += '"';
}

void CallLines::act(Frame frame, const Target& target, std::string_view action,
                    std::string_view more) {
  begin(frame, target);
  text_.append(R"(,"do":")").append(action).append("\"").append(more).append("}\n");
}

void CallLines::mark(Frame frame) {
  begin(frame, {Target::Kind::none});
  text_ += "}\n";
}

void CallLines::begin_set(Frame frame, const Target& target) {
  begin(frame, target);
  text_ += R"(,"set":{)";
  open_ = target;
  open_frame_ = frame;
}

void CallLines::end_set() {
  if (open_.kind == Target::Kind::none) return;
  text_ += has_doubles_ ? "},\"double\":true}\n" : "}}\n";
  open_.kind = Target::Kind::none;
  open_attributes_.reset();
  has_doubles_ = has_floats_ = false;
}

void CallLines::add_key(std::string_view key) {
  text_.append(text_.back() == '{' ? "\"" : ",\"").append(key).append("\":");
}

void CallLines::add_json(std::string_view key, std::string_view json) {
  add_key(key);
  text_ += json;
}

void CallLines::add_numbers(std::string_view key, const Vec3& value, bool is_vector) {
  if (!has_doubles_ &&
      !(is_float(value.x) && (!is_vector || (is_float(value.y) && is_float(value.z))))) {
    if (has_floats_) begin_set(open_frame_, Target(open_));
    has_doubles_ = true;
  }
  has_floats_ = !has_doubles_;
  add_key(key);
  for (int axis = 0; axis < (is_vector ? 3 : 1); ++axis) {
    if (is_vector) text_ += axis == 0 ? '[' : ',';
    has_doubles_ ? add_number(value.*kAxes[axis])
                 : add_number(static_cast<float>(value.*kAxes[axis]));
  }
  if (is_vector) text_ += ']';
}

void CallLines::set(Frame frame, const Target& target, al::Attribute attribute,
                    const al::Setting& setting) {
  const auto index = static_cast<std::size_t>(attribute);
  if (open_ != target || open_frame_ != frame || open_attributes_[index]) begin_set(frame, target);
  const std::string& key = scene::call_key(attribute);
  const al::Kind kind = al::info(attribute).kind;
  const double value = setting.value.x;
  if (kind == al::Kind::flag) {
    add_json(key, value != 0 ? "true" : "false");
  } else if (kind == al::Kind::model) {
    add_json(key, model_json(value));
  } else if (kind == al::Kind::curve) {
    add_json(key, curve_json(setting.curve()));
  } else if (al::is_send_slot(attribute)) {
    add_json(key, slot_json(static_cast<std::uint32_t>(value)));
  } else {
    add_numbers(key, setting.value, kind == al::Kind::vector);
  }
  open_attributes_.set(index);
}

std::string& CallLines::text() {
  end_set();
  return text_;
}

}  // namespace earshot::saving
