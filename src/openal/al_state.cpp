// The state of a context (OpenAL 1.1, 2.7, 2.8 and chapter 3).

#include "openal/peer_functions.h"
#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

constexpr const char* kExtensions =
    "AL_AAX_distance_delay_model AL_EARSHOT_distance_curve "
    "AL_EXT_ALAW AL_EXT_BFORMAT AL_EXT_DOUBLE AL_EXT_EXPONENT_DISTANCE "
    "AL_EXT_FLOAT32 AL_EXT_IMA4 AL_EXT_LINEAR_DISTANCE AL_EXT_MCFORMATS AL_EXT_MULAW "
    "AL_EXT_MULAW_BFORMAT AL_EXT_MULAW_MCFORMATS AL_EXT_OFFSET "
    "AL_EXT_SOURCE_RADIUS AL_EXT_STEREO_ANGLES AL_EXT_source_distance_model "
    "AL_LOKI_quadriphonic AL_SOFTX_hold_on_disconnect AL_SOFTX_map_buffer "
    "AL_SOFT_MSADPCM AL_SOFT_block_alignment AL_SOFT_buffer_length_query AL_SOFT_callback_buffer "
    "AL_SOFT_deferred_updates AL_SOFT_direct_channels AL_SOFT_direct_channels_remix "
    "AL_SOFT_effect_target AL_SOFT_events AL_SOFT_gain_clamp_ex AL_SOFT_loop_points "
    "AL_SOFT_source_latency AL_SOFT_source_length AL_SOFT_source_resampler "
    "AL_SOFT_source_spatialize AL_SOFT_source_start_delay";

/// The resamplers' names for AL_SOFT_source_resampler, in the order of sound::Interpolation.
constexpr std::array kResamplers{"Linear", "Cubic", "Sinc", "Best sinc"};

template <class Value>
void get_state(ALenum token, Value* value) {
  if (value == nullptr) return;
  al_call([&](ALCcontext& context) {
    double number = 0;
    switch (token) {
      case AL_DEFERRED_UPDATES_SOFT: number = context.deferring ? 1 : 0; break;
      case AL_GAIN_LIMIT_SOFT: number = mixer::kMaxGain; break;
      case AL_NUM_RESAMPLERS_SOFT: number = context.device->resampler_count(); break;
      case AL_DEFAULT_RESAMPLER_SOFT:
        number = static_cast<int>(context.device->format().interpolation);
        break;
      default: number = context.state->get_world(find_attribute(token, al::kWorld)).value_or(0);
    }
    *value = convert<Value>(number);
  });
}

template <class Value>
Value get_state(ALenum token) {
  Value value{};
  get_state(token, &value);
  return value;
}

void set_world(al::Attribute attribute, double value) {
  al_call([&](ALCcontext& context) {
    check_nameable(attribute, value);
    context.state->set_world(attribute, value);
  });
}

void set_deferring(bool deferring) {
  al_call([&](ALCcontext& context) {
    context.deferring = deferring;
    context.update_holding();
  });
}

}  // namespace

ALenum alGetError() {
  EARSHOT_LOG_IF_REFUSED();
  // al_call gives 0 if there is no current context, but AL_NO_ERROR is 0 too. So the error is
  // passed through al_call with 1 added.
  const ALenum error = al_call(
      [](ALCcontext& context) { return static_cast<ALenum>(context.state->take_error()) + 1; });
  return error == 0 ? AL_INVALID_OPERATION : error - 1;
}

void alEnable(ALenum capability) {
  EARSHOT_LOG_IF_REFUSED(Token{capability});
  al_call([&](ALCcontext& context) { context.state->enable(al::Capability{capability}, true); });
}
void alDisable(ALenum capability) {
  EARSHOT_LOG_IF_REFUSED(Token{capability});
  al_call([&](ALCcontext& context) { context.state->enable(al::Capability{capability}, false); });
}
ALboolean alIsEnabled(ALenum capability) {
  EARSHOT_LOG_IF_REFUSED(Token{capability});
  return al_call([&](ALCcontext& context) {
    return static_cast<ALboolean>(context.state->is_enabled(al::Capability{capability}));
  });
}

ALboolean alGetBoolean(ALenum state) {
  EARSHOT_LOG_IF_REFUSED(Token{state});
  return get_state<ALboolean>(state);
}
ALint alGetInteger(ALenum state) {
  EARSHOT_LOG_IF_REFUSED(Token{state});
  return get_state<ALint>(state);
}
ALfloat alGetFloat(ALenum state) {
  EARSHOT_LOG_IF_REFUSED(Token{state});
  return get_state<ALfloat>(state);
}
ALdouble alGetDouble(ALenum state) {
  EARSHOT_LOG_IF_REFUSED(Token{state});
  return get_state<ALdouble>(state);
}
void alGetBooleanv(ALenum state, ALboolean* value) {
  EARSHOT_LOG_IF_REFUSED(Token{state}, value);
  get_state(state, value);
}
void alGetIntegerv(ALenum state, ALint* value) {
  EARSHOT_LOG_IF_REFUSED(Token{state}, value);
  get_state(state, value);
}
void alGetFloatv(ALenum state, ALfloat* value) {
  EARSHOT_LOG_IF_REFUSED(Token{state}, value);
  get_state(state, value);
}
void alGetDoublev(ALenum state, ALdouble* value) {
  EARSHOT_LOG_IF_REFUSED(Token{state}, value);
  get_state(state, value);
}
ALint64SOFT alGetInteger64SOFT(ALenum state) {
  EARSHOT_LOG_IF_REFUSED(Token{state});
  return get_state<ALint64SOFT>(state);
}
void alGetInteger64vSOFT(ALenum state, ALint64SOFT* value) {
  EARSHOT_LOG_IF_REFUSED(Token{state}, value);
  get_state(state, value);
}

void alDistanceModel(ALenum model) {
  EARSHOT_LOG_IF_REFUSED(Token{model});
  set_world(al::Attribute::distance_model, model);
}
void alDopplerFactor(ALfloat factor) {
  EARSHOT_LOG_IF_REFUSED(factor);
  set_world(al::Attribute::doppler_factor, factor);
}
void alDopplerVelocity(ALfloat velocity) {
  EARSHOT_LOG_IF_REFUSED(velocity);
  set_world(al::Attribute::doppler_velocity, velocity);
}
void alSpeedOfSound(ALfloat speed) {
  EARSHOT_LOG_IF_REFUSED(speed);
  set_world(al::Attribute::speed_of_sound, speed);
}

void alDeferUpdatesSOFT() {
  EARSHOT_LOG_IF_REFUSED();
  set_deferring(true);
}
void alProcessUpdatesSOFT() {
  EARSHOT_LOG_IF_REFUSED();
  set_deferring(false);
}

const ALchar* alGetString(ALenum which) {
  EARSHOT_LOG_IF_REFUSED(Token{which});
  switch (which) {
    case AL_VENDOR:
    case AL_RENDERER: return "Earshot";
    case AL_VERSION: return "1.1 Earshot " EARSHOT_VERSION;
    case AL_EXTENSIONS: return kExtensions;
    default: break;
  }
  if (const std::string_view name = al::name_of(al::Error{which}); !name.empty())
    return name.data();
  // Raises the error on the current context, if there is one, and returns null.
  return al_call([](ALCcontext& /*context*/) -> const char* {
    throw Refusal{AL_INVALID_ENUM, kNoSuchQuery};
  });
}

const ALchar* alsoft_get_version() { return EARSHOT_VERSION; }

const ALchar* alGetStringiSOFT(ALenum which, ALsizei index) {
  EARSHOT_LOG_IF_REFUSED(Token{which}, index);
  return al_call([&](ALCcontext& context) {
    if (which != AL_RESAMPLER_NAME_SOFT) throw Refusal{AL_INVALID_ENUM, kNoSuchQuery};
    if (index < 0 || index >= context.device->resampler_count())
      throw Refusal{AL_INVALID_VALUE, "there is no such resampler"};
    return kResamplers[index];
  });
}

ALboolean alIsExtensionPresent(const ALchar* name) {
  EARSHOT_LOG_IF_REFUSED(name);
  return al_call([&](ALCcontext& /*context*/) {
    if (name == nullptr) throw Refusal{AL_INVALID_VALUE, kNullName};
    return static_cast<ALboolean>(lists(kExtensions, name));
  });
}
