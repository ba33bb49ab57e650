// Auxiliary effect slots (ALC_EXT_EFX; AL_SOFT_effect_target).

#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// The attributes of an effect slot. The macros below define the API's setters and getters, which
/// first call `size` to check their arguments, and then call `set` or `get`.
struct AuxiliaryEffectSlot {
  static const al::SlotSettings& find(ALCcontext& context, ALuint name) {
    const al::SlotSettings* slot = context.state->slots().find(al::SlotName{name});
    if (slot == nullptr) throw Refusal{AL_INVALID_NAME, al::kNoSuchSlot};
    return *slot;
  }

  static std::string_view token_family(ALCcontext& /*context*/, ALuint /*name*/, ALenum /*token*/) {
    return "AL_EFFECTSLOT_";
  }

  /// The number of values that the attribute has. Throws a Refusal for a bad name, token or type.
  static int size(ALCcontext& context, ALuint name, ALenum token, ValueType type) {
    get(context, name, token);  // refuses an unknown name or token
    const bool wants_integer = token != AL_EFFECTSLOT_GAIN;
    if (type.integer != wants_integer) throw Refusal{AL_INVALID_ENUM, kWrongValueType};
    return 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    al::SlotSettings slot = find(context, name);
    const double value = numbers[0];
    if (token == AL_EFFECTSLOT_EFFECT) {
      slot.loaded = name_in<al::EffectName>(value);
      const effects::Parameters* effect = context.device->state().effects().find(slot.loaded);
      if (effect == nullptr && value != 0)
        throw Refusal{AL_INVALID_VALUE, "there is no such effect"};
      slot.parameters = effect != nullptr ? *effect : effects::Parameters();
    } else if (token == AL_EFFECTSLOT_AUXILIARY_SEND_AUTO) {
      if (value != AL_TRUE && value != AL_FALSE)
        throw Refusal{AL_INVALID_VALUE, "the value must be AL_TRUE or AL_FALSE"};
      slot.send_auto = value == AL_TRUE;
    } else if (token == AL_EFFECTSLOT_TARGET_SOFT) {
      slot.target = name_in<al::SlotName>(value);
    } else {  // AL_EFFECTSLOT_GAIN, as `size` has refused any other token
      slot.gain = value;
    }
    const al::Error outcome = context.state->slots().set(al::SlotName{name}, std::move(slot));
    if (outcome == al::Error::none) return;
    if (token == AL_EFFECTSLOT_GAIN) throw Refusal{AL_INVALID_VALUE, "the value must be", {{0, 1}}};
    context.state->raise(outcome, outcome == al::Error::invalid_value
                                      ? al::kNoSuchSlot
                                      : "the slots' targets would form a loop");
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    const al::SlotSettings& slot = find(context, name);
    switch (token) {
      case AL_EFFECTSLOT_EFFECT: return {static_cast<double>(slot.loaded)};
      case AL_EFFECTSLOT_GAIN: return {slot.gain};
      case AL_EFFECTSLOT_AUXILIARY_SEND_AUTO: return {slot.send_auto ? 1.0 : 0.0};
      case AL_EFFECTSLOT_TARGET_SOFT: return {static_cast<double>(slot.target)};
      default: throw Refusal{AL_INVALID_ENUM, al::kNoSuchAttribute};
    }
  }
};

}  // namespace

// alAuxiliaryEffectSlotf, -fv, -i and -iv, and the four matching getters.
EARSHOT_SCALAR_CALLS(AuxiliaryEffectSlot, f, , ALfloat, slot, ALuint slot, )
EARSHOT_SCALAR_CALLS(AuxiliaryEffectSlot, i, , ALint, slot, ALuint slot, )

void alGenAuxiliaryEffectSlots(ALsizei count, ALuint* slots) {
  EARSHOT_LOG_IF_REFUSED(count, slots);
  al_call([&](ALCcontext& context) {
    const std::span names = array_of(slots, count);
    al::SlotTable& table = context.state->slots();
    if (table.size() + names.size() > al::kMaxSlots)
      throw Refusal{AL_OUT_OF_MEMORY, "the context has no room for more effect slots"};
    for (ALuint& name : names) name = static_cast<ALuint>(table.create());
  });
}

void alDeleteAuxiliaryEffectSlots(ALsizei count, const ALuint* slots) {
  EARSHOT_LOG_IF_REFUSED(count, Items(slots, count));
  al_call([&](ALCcontext& context) {
    context.state->delete_slots(names_of<al::SlotName>(slots, count));
  });
}

ALboolean alIsAuxiliaryEffectSlot(ALuint slot) {
  EARSHOT_LOG_IF_REFUSED(slot);
  return al_call([&](ALCcontext& context) {
    return static_cast<ALboolean>(context.state->slots().find(al::SlotName{slot}) != nullptr);
  });
}
