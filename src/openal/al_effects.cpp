// Filter and effect objects (ALC_EXT_EFX). They only hold values, which sources and slots copy.

#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// The member function of al::Device that returns its table of filters or of effects.
template <class Name, class Object>
using TableOf = al::NameTable<Name, Object>& (al::Device::*)();

template <class Name, class Object>
Object& find_in(ALCcontext& context, TableOf<Name, Object> table, ALuint name) {
  Object* object = (context.device->state().*table)().find(Name{name});
  if (object == nullptr) {
    throw Refusal{AL_INVALID_NAME, std::is_same_v<Object, al::Filter> ? "there is no such filter"
                                                                      : "there is no such effect"};
  }
  return *object;
}

template <class Name, class Object>
void create_in(TableOf<Name, Object> table, ALsizei count, ALuint* names) {
  al_call([&](ALCcontext& context) {
    for (ALuint& name : room_for_names(names, count))
      name =
          static_cast<ALuint>((context.device->state().*table)().add(std::make_unique<Object>()));
  });
}

template <class Name, class Object>
void delete_in(TableOf<Name, Object> table, ALsizei count, const ALuint* names) {
  al_call([&](ALCcontext& context) {
    for (const ALuint name : array_of(names, count)) {
      if (name != 0) find_in(context, table, name);  // refuses a bad name before any is deleted
    }
    for (const ALuint name : array_of(names, count))
      (context.device->state().*table)().release(Name{name});
  });
}

template <class Name, class Object>
ALboolean is_in(TableOf<Name, Object> table, ALuint name) {
  return al_call([&](ALCcontext& context) {
    // 0 names the null filter or effect, which is always valid.
    return static_cast<ALboolean>(name == 0 ||
                                  (context.device->state().*table)().find(Name{name}) != nullptr);
  });
}

/// A filter's attributes. The macros below define the API's setters and getters, which call `size`
/// and then `set` or `get`. `size` gives the number of an attribute's values, and throws a Refusal
/// for a bad name, token or type.
///
/// `token_family` gives the start of a token's name, for the log of refused calls. The types of
/// filter use the same numbers for their tokens, so a number alone does not give the name.
struct Filter {
  static al::Filter& find(ALCcontext& context, ALuint name) {
    return find_in(context, &al::Device::filters, name);
  }

  static std::string_view token_family(ALCcontext& context, ALuint name, ALenum token) {
    // By the value of AL_FILTER_TYPE.
    constexpr std::array kFamilies{"AL_", "AL_LOWPASS_", "AL_HIGHPASS_", "AL_BANDPASS_"};
    if (token == AL_FILTER_TYPE) return "AL_FILTER_";
    return kFamilies[static_cast<std::size_t>(find(context, name).type)];
  }

  static int size(ALCcontext& context, ALuint name, ALenum token, ValueType type) {
    const bool is_gain = find(context, name).find(token) != nullptr;
    // A filter's type must be passed as an integer, and its gains as floats.
    if (type.integer ? token != AL_FILTER_TYPE : !is_gain)
      throw Refusal{AL_INVALID_ENUM,
                    "the filter's type has no such parameter, or it takes another type of value"};
    return 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    al::Filter& filter = find(context, name);
    const double value = numbers[0];
    // Types go up to AL_FILTER_BANDPASS, and gains up to 1. The test is negated so that NaN fails
    // it.
    const double most = token == AL_FILTER_TYPE ? AL_FILTER_BANDPASS : 1;
    if (!(value >= 0 && value <= most))
      throw Refusal{AL_INVALID_VALUE, "the value must be", {{0, most}}};
    // Setting the type resets the gains.
    if (token == AL_FILTER_TYPE) filter = {static_cast<al::Filter::Type>(value)};
    if (double* gain = filter.find(token)) *gain = value;
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    al::Filter& filter = find(context, name);
    const double* gain = filter.find(token);
    return {gain != nullptr ? *gain : static_cast<double>(filter.type)};
  }
};

/// An effect's attributes, with the same functions as Filter has.
struct Effect {
  using Kind = effects::ParameterInfo::Kind;

  static effects::Parameters& find(ALCcontext& context, ALuint name) {
    return find_in(context, &al::Device::effects, name);
  }

  static std::string_view token_family(ALCcontext& context, ALuint name, ALenum token) {
    // By the value of AL_EFFECT_TYPE.
    constexpr std::array kFamilies{"AL_",
                                   "AL_REVERB_",
                                   "AL_CHORUS_",
                                   "AL_DISTORTION_",
                                   "AL_ECHO_",
                                   "AL_FLANGER_",
                                   "AL_FREQUENCY_SHIFTER_",
                                   "AL_VOCAL_MORPHER_",
                                   "AL_PITCH_SHIFTER_",
                                   "AL_RING_MODULATOR_",
                                   "AL_AUTOWAH_",
                                   "AL_COMPRESSOR_",
                                   "AL_EQUALIZER_"};
    if (token == AL_EFFECT_TYPE) return "AL_EFFECT_";
    const effects::Type type = find(context, name).type;
    // Type::reverb is the EAX reverb, whose value lies outside the table.
    return type == effects::Type::reverb ? "AL_EAXREVERB_"
                                         : kFamilies[static_cast<std::size_t>(type)];
  }

  static const effects::ParameterInfo& parameter_of(const effects::Parameters& effect,
                                                    ALenum token) {
    const std::span parameters = effects::find_type(effect.type)->parameters;
    const auto found = std::ranges::find(parameters, token, &effects::ParameterInfo::token);
    if (found == parameters.end())
      throw Refusal{AL_INVALID_ENUM,
                    "the effect's type has no such parameter; set AL_EFFECT_TYPE first"};
    return *found;
  }

  static int size(ALCcontext& context, ALuint name, ALenum token, ValueType type) {
    const effects::Parameters& effect = find(context, name);
    const Kind kind = token == AL_EFFECT_TYPE ? Kind::choice : parameter_of(effect, token).kind;
    // OpenAL Soft takes the ring modulator's two frequencies as integers too.
    if (effect.type == effects::Type::ring_modulator && kind == Kind::number) return 1;
    const bool wants_integer = kind != Kind::number && kind != Kind::vector;
    if (type.integer != wants_integer) throw Refusal{AL_INVALID_ENUM, kWrongValueType};
    return kind == Kind::vector ? 3 : 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    effects::Parameters& effect = find(context, name);
    if (token == AL_EFFECT_TYPE) {
      const auto type = static_cast<effects::Type>(numbers[0]);
      // Convolution is for scenes alone: EFX has no such type.
      if (type == effects::Type::convolution || effects::find_type(type) == nullptr)
        throw Refusal{AL_INVALID_VALUE, "there is no such type of effect"};
      effect = effects::Parameters(type);
      return;
    }
    const effects::ParameterInfo& parameter = parameter_of(effect, token);
    const Vec3 value{numbers[0], numbers[1], numbers[2]};
    if (!effects::accepts(parameter, value))
      throw Refusal{AL_INVALID_VALUE, "the value must be", {{parameter.min, parameter.max}}};
    effect.set(parameter.name, value);
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    const effects::Parameters& effect = find(context, name);
    if (token == AL_EFFECT_TYPE) return {static_cast<double>(effect.type)};
    const Vec3 value = effect.vector(parameter_of(effect, token).name);
    return {value.x, value.y, value.z};
  }
};

}  // namespace

// These define alFilterf, -fv, -i and -iv, the same four for effects, and the matching getters. The
// names have no suffix, so the third argument is empty. The last comma belongs to the list of
// parameters.
EARSHOT_SCALAR_CALLS(Filter, f, , ALfloat, filter, ALuint filter, )
EARSHOT_SCALAR_CALLS(Filter, i, , ALint, filter, ALuint filter, )
EARSHOT_SCALAR_CALLS(Effect, f, , ALfloat, effect, ALuint effect, )
EARSHOT_SCALAR_CALLS(Effect, i, , ALint, effect, ALuint effect, )

void alGenFilters(ALsizei count, ALuint* filters) {
  EARSHOT_LOG_IF_REFUSED(count, filters);
  create_in(&al::Device::filters, count, filters);
}
void alDeleteFilters(ALsizei count, const ALuint* filters) {
  EARSHOT_LOG_IF_REFUSED(count, Items(filters, count));
  delete_in(&al::Device::filters, count, filters);
}
ALboolean alIsFilter(ALuint filter) {
  EARSHOT_LOG_IF_REFUSED(filter);
  return is_in(&al::Device::filters, filter);
}

void alGenEffects(ALsizei count, ALuint* effects) {
  EARSHOT_LOG_IF_REFUSED(count, effects);
  create_in(&al::Device::effects, count, effects);
}
void alDeleteEffects(ALsizei count, const ALuint* effects) {
  EARSHOT_LOG_IF_REFUSED(count, Items(effects, count));
  delete_in(&al::Device::effects, count, effects);
}
ALboolean alIsEffect(ALuint effect) {
  EARSHOT_LOG_IF_REFUSED(effect);
  return is_in(&al::Device::effects, effect);
}
