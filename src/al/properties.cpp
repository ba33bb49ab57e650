#include "al/properties.h"

#include <algorithm>

namespace earshot::al {

Properties::Properties()
    : model_(find_model(static_cast<Token>(info(Attribute::distance_model).initial.x))) {
  static constexpr auto kInitialNumbers = [] {
    decltype(numbers_) numbers{};
    for (std::size_t i = 0; i < numbers.size(); ++i)
      numbers[i] = kAttributes[kVectors + i].initial.x;
    return numbers;
  }();
  numbers_ = kInitialNumbers;
  for (int i = 0; i < kVectors; ++i) vectors_[i] = kAttributes[i].initial;
}

void Properties::store(Attribute attribute, const Vec3& value) {
  const auto index = static_cast<int>(attribute);
  if (index < kVectors) {
    vectors_[index] = value;
  } else {
    numbers_[index - kVectors] = value.x;
  }
  if (attribute == Attribute::distance_model) model_ = find_model(static_cast<Token>(value.x));
}

void Properties::set_any(Attribute attribute, const Setting& setting) {
  if (attribute == Attribute::distance_curve) {
    // The curve lies inside the automation, so the pointer to the curve shares the automation's
    // ownership.
    curve_ = {setting.automation, setting.curve()};
    return;
  }
  if (attribute == Attribute::fader) {
    fader_ = setting.automation;
    has_fader_ = fader_ || setting.value.x != 1;
    return store(attribute, setting.value);
  }
  has_ever_varied_ = has_ever_varied_ || setting.automation || setting.follows_position;
  if (attribute == Attribute::position) {
    path_ = setting.automation;
  } else {
    std::erase_if(automations_, [&](const Automated& old) { return old.attribute == attribute; });
    if (setting.automation) automations_.push_back({attribute, setting.automation});
  }
  if (attribute == Attribute::velocity) velocity_follows_position_ = setting.follows_position;
  if (attribute == Attribute::distance_model) model_follows_world_ = setting.follows_world;
  if (is_efx(attribute) && (setting.automation || setting.value.x != info(attribute).initial.x))
    has_used_efx_ = true;
  store(attribute, setting.value);
}

void Properties::move_to(double seconds) {
  const Motion path = motion_at(seconds);
  store(Attribute::position, path.value);
  if (velocity_follows_position_) store(Attribute::velocity, path.rate);
  move_all_but_path_to(seconds);
}

Vec3 Properties::Automated::at(double seconds) const {
  Vec3 value = automation->at(seconds).value;
  value.x = std::clamp(value.x, info(attribute).min, info(attribute).max);
  return value;
}

void Properties::move_all_but_path_to(double seconds) {
  for (const Automated& automated : automations_) store(automated.attribute, automated.at(seconds));
}

Vec3 Properties::value_at(Attribute attribute, double seconds) const {
  if (!is_automated()) return value(attribute);
  if (attribute == Attribute::position) return motion_at(seconds).value;
  if (attribute == Attribute::velocity && velocity_follows_position_)
    return motion_at(seconds).rate;
  const auto automated = std::ranges::find(automations_, attribute, &Automated::attribute);
  return automated == automations_.end() ? value(attribute) : automated->at(seconds);
}

bool* ContextState::find(Capability capability) {
  switch (capability) {
    case Capability::source_distance_model: return &source_distance_model;
    case Capability::distance_delay: return &distance_delay;
    case Capability::stop_on_disconnect: return &stop_on_disconnect;
  }
  return nullptr;
}

}  // namespace earshot::al
