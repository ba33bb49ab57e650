#include "foreign/foreign_effects.h"

#include <fmt/format.h>

namespace earshot::foreign {

ForeignEffects::ForeignEffects(ForeignDevice& device) : al_(&device) {
  load<LPALGENFILTERS>("alGenFilters")(1, &filter_);
  load<LPALGENEFFECTS>("alGenEffects")(1, &effect_);
}

ForeignEffects::~ForeignEffects() {
  load<LPALDELETEAUXILIARYEFFECTSLOTS>("alDeleteAuxiliaryEffectSlots")(
      static_cast<ALsizei>(slots_.size()), slots_.data());
  load<LPALDELETEEFFECTS>("alDeleteEffects")(1, &effect_);
  load<LPALDELETEFILTERS>("alDeleteFilters")(1, &filter_);
}

al::SlotName ForeignEffects::create_slot() {
  load<LPALGENAUXILIARYEFFECTSLOTS>("alGenAuxiliaryEffectSlots")(1, &slots_.emplace_back());
  al_->check("another effect slot");
  return static_cast<al::SlotName>(slots_.size());
}

void ForeignEffects::set_slot(al::SlotName slot, const al::SlotSettings& settings) {
  const effects::Parameters& parameters = settings.parameters;
  using Kind = effects::ParameterInfo::Kind;
  const effects::TypeInfo& type = *effects::find_type(parameters.type);
  const auto set_integer = load<LPALEFFECTI>("alEffecti");
  if (type.type != effects::Type::convolution)
    set_integer(effect_, AL_EFFECT_TYPE, static_cast<ALint>(type.type));
  if (type.type == effects::Type::convolution || al_->alGetError() != AL_NO_ERROR)
    return al_->note_missing(fmt::format("lacks the {} effect, so that is silent", type.name));
  for (const effects::ParameterInfo& info : type.parameters) {
    const Vec3 value = parameters.vector(info.name);
    const std::array floats{static_cast<float>(value.x), static_cast<float>(value.y),
                            static_cast<float>(value.z)};
    if (info.kind == Kind::number || info.kind == Kind::vector) {
      load<LPALEFFECTFV>("alEffectfv")(effect_, info.token, floats.data());
    } else {
      set_integer(effect_, info.token, static_cast<ALint>(value.x));
    }
    al_->check(fmt::format("the {} of {}", info.name, type.name));
  }
  // Earshot's slot names count from 1, and 0 means none. `slots_` has the other library's names.
  const ALuint name = slots_[static_cast<std::size_t>(slot) - 1];
  load<LPALAUXILIARYEFFECTSLOTF>("alAuxiliaryEffectSlotf")(name, AL_EFFECTSLOT_GAIN,
                                                           static_cast<float>(settings.gain));
  const auto set_slot_integer = load<LPALAUXILIARYEFFECTSLOTI>("alAuxiliaryEffectSloti");
  set_slot_integer(name, AL_EFFECTSLOT_EFFECT, static_cast<ALint>(effect_));
  set_slot_integer(name, AL_EFFECTSLOT_AUXILIARY_SEND_AUTO,
                   settings.send_auto ? AL_TRUE : AL_FALSE);
  const auto target = static_cast<std::size_t>(settings.target);
  if (!has_targets_ && target != 0)
    has_targets_ = al_->require("AL_SOFT_effect_target", "each effect goes to the output");
  // Only a library with that extension knows this token, so it is not sent until a slot has needed
  // a target.
  if (has_targets_)
    set_slot_integer(name, AL_EFFECTSLOT_TARGET_SOFT,
                     target == 0 ? 0 : static_cast<ALint>(slots_[target - 1]));
  al_->check("an effect slot");
}

/// Sets the filter from three attributes that begin at `first`: gain, high-frequency gain and
/// low-frequency gain. It is a low-pass filter where that will do, as not every library has a
/// band-pass.
ALint ForeignEffects::filter_with(const al::Properties& properties, al::Attribute first) {
  const auto gain = [&](int index) { return static_cast<float>(properties.number(first + index)); };
  const bool is_band = gain(2) != 1;
  set_filter_type_(filter_, AL_FILTER_TYPE, is_band ? AL_FILTER_BANDPASS : AL_FILTER_LOWPASS);
  set_filter_gain_(filter_, AL_LOWPASS_GAIN, gain(0));  // AL_BANDPASS_GAIN is the same token
  set_filter_gain_(filter_, is_band ? AL_BANDPASS_GAINHF : AL_LOWPASS_GAINHF, gain(1));
  if (is_band) set_filter_gain_(filter_, AL_BANDPASS_GAINLF, gain(2));
  return static_cast<ALint>(filter_);
}

void ForeignEffects::attach(ALuint source, al::Attribute attribute,
                            const al::Properties& properties) {
  if (attribute < al::Attribute::first_send)
    return al_->alSourcei(source, AL_DIRECT_FILTER,
                          filter_with(properties, al::Attribute::filter_gain));
  const int send = al::send_of(attribute);
  const auto slot =
      static_cast<std::size_t>(properties.number(al::send_attribute(send, al::SendProperty::slot)));
  set_send_(source, AL_AUXILIARY_SEND_FILTER, slot == 0 ? 0 : static_cast<ALint>(slots_[slot - 1]),
            send, filter_with(properties, al::send_attribute(send, al::SendProperty::gain)));
}

}  // namespace earshot::foreign
