// The attributes of sources (OpenAL 1.1, 4.3.2, and the extensions that add to them).

#include "openal/orientation.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// The value of a token that describes playback, such as the state or an offset. Empty for any
/// other token.
std::optional<double> status_value(const al::SourceStatus& status, ALenum token) {
  switch (token) {
    case AL_SOURCE_STATE: return static_cast<ALenum>(status.state);
    case AL_SOURCE_TYPE: return static_cast<ALenum>(status.type);
    case AL_BUFFER: return static_cast<ALuint>(status.buffer);
    case AL_BUFFERS_QUEUED: return status.buffers_queued;
    case AL_BUFFERS_PROCESSED: return status.buffers_processed;
    case AL_SEC_OFFSET: return status.second_offset;
    case AL_SAMPLE_OFFSET: return status.sample_offset;
    case AL_BYTE_OFFSET: return status.byte_offset;
    case AL_SEC_LENGTH_SOFT: return status.second_length;
    case AL_SAMPLE_LENGTH_SOFT: return status.sample_length;
    case AL_BYTE_LENGTH_SOFT: return status.byte_length;
    default: return std::nullopt;
  }
}

bool is_status(ALenum token) {
  static constexpr al::SourceStatus kNone;
  return status_value(kNone, token).has_value();
}

/// Whether the attribute accepts infinity, and stores the largest float for it. Programs use
/// infinity to mean "no limit".
bool has_no_upper_bound(ALenum token) {
  switch (token) {
    case AL_GAIN:
    case AL_MIN_GAIN:
    case AL_MAX_GAIN:
    case AL_PITCH:
    case AL_REFERENCE_DISTANCE:
    case AL_MAX_DISTANCE:
    case AL_ROLLOFF_FACTOR:
    case AL_SEC_OFFSET:
    case AL_SAMPLE_OFFSET:
    case AL_BYTE_OFFSET: return true;
    default: return false;
  }
}

/// Whether the token asks for a pair: the source's offset, and the device's latency or clock.
bool is_timed_offset(ALenum token) {
  return token >= AL_SAMPLE_OFFSET_LATENCY_SOFT && token <= AL_SEC_OFFSET_CLOCK_SOFT;
}

bool is_in_frames(ALenum token) {
  return token == AL_SAMPLE_OFFSET_LATENCY_SOFT || token == AL_SAMPLE_OFFSET_CLOCK_SOFT;
}

/// The source's offset, paired with the device's latency or clock. For a token in frames, the
/// offset is in 32.32 fixed point and the time in nanoseconds. Otherwise both are in seconds.
Numbers timed_offset(const OutputDevice& device, const al::SourceStatus& status, ALenum token) {
  const bool with_clock = token >= AL_SAMPLE_OFFSET_CLOCK_SOFT;
  const auto time =
      static_cast<double>(with_clock ? device.time_at(status.device_frame) : device.latency());
  const double frames = static_cast<double>(status.sample_offset) + status.fraction;
  if (is_in_frames(token)) return {frames * 0x1p32, time};
  return {status.rate > 0 ? frames / status.rate : 0, time / 1e9};
}

/// The three gains of a filter object. The name 0 gives the gains of no filtering.
std::array<double, 3> gains_of(ALCcontext& context, double filter) {
  if (filter == 0) return al::Filter{}.gains;
  const al::Filter* found = context.device->state().filters().find(name_in<al::FilterName>(filter));
  if (found == nullptr) throw Refusal{AL_INVALID_VALUE, "there is no such filter"};
  return found->gains;
}

/// Sets three consecutive attributes from `first` on: a filter's gain, its high-frequency gain and
/// its low-frequency gain.
void set_gains(ALCcontext& context, al::SourceName source, al::Attribute first,
               const std::array<double, 3>& gains) {
  for (int i = 0; i < 3; ++i) context.state->update_source(source, first + i, Vec3{gains[i]});
}

void set_send(ALCcontext& context, al::SourceName source, const Numbers& numbers) {
  const auto [slot, send, filter] = std::array{numbers[0], numbers[1], numbers[2]};
  const std::array gains = gains_of(context, filter);
  if (send < 0 || send >= context.device->most_sends())
    throw Refusal{AL_INVALID_VALUE, "the send's index must be below ALC_MAX_AUXILIARY_SENDS"};
  if (slot != 0 && context.state->slots().find(name_in<al::SlotName>(slot)) == nullptr)
    throw Refusal{AL_INVALID_VALUE, al::kNoSuchSlot};
  set_gains(context, source, al::send_attribute(static_cast<int>(send), al::SendProperty::gain),
            gains);
  context.state->update_source(
      source, al::send_attribute(static_cast<int>(send), al::SendProperty::slot), Vec3{slot});
}

/// A source's attributes. The macros below define the API's setters and getters, which call `size`
/// and then `set` or `get`. `size` gives the number of an attribute's values, and throws a Refusal
/// for a bad name, token or type.
struct Source {
  static int size(ALCcontext& context, ALuint name, ALenum token, ValueType type) {
    if (!context.state->is_source(al::SourceName{name}))
      throw Refusal{AL_INVALID_NAME, al::kNoSuchSource};
    const auto size_if = [](bool fits, int count) {
      return fits ? count : throw Refusal{AL_INVALID_ENUM, kWrongValueType};
    };
    switch (token) {
      case AL_POSITION:
      case AL_VELOCITY: return 3;
      case AL_BUFFER:  // a float cannot hold every name
      case AL_DIRECT_FILTER: return size_if(type.integer, 1);
      case AL_AUXILIARY_SEND_FILTER: return size_if(type.integer, 3);
      case AL_STEREO_ANGLES: return 2;
      case AL_ORIENTATION: return 6;
      default: break;
    }
    // A timed offset needs 64-bit values: integers for frames, and doubles for seconds.
    if (is_timed_offset(token)) return size_if(type.wide && type.integer == is_in_frames(token), 2);
    if (token == AL_DISTANCE_DELAY_MODEL_AAX || is_status(token)) return 1;
    return al::info(find_attribute(token, al::kSource)).kind == al::Kind::vector ? 3 : 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    const al::SourceName source{name};
    const double value = has_no_upper_bound(token) ? std::min(numbers[0], al::kAny) : numbers[0];
    const auto set_one = [&](al::Attribute attribute, const Vec3& wanted) {
      context.state->update_source(source, attribute, wanted);
    };
    switch (token) {
      case AL_POSITION:
        return set_one(al::Attribute::position, Vec3{value, numbers[1], numbers[2]});
      case AL_VELOCITY:
        return set_one(al::Attribute::velocity, Vec3{value, numbers[1], numbers[2]});
      case AL_BUFFER: return context.state->set_buffer(source, name_in<al::BufferName>(value));
      case AL_SEC_OFFSET:
      case AL_SAMPLE_OFFSET:
      case AL_BYTE_OFFSET: return context.state->set_offset(source, al::OffsetUnit{token}, value);
      // AL_AAX_distance_delay_model has two ways to reset a source's distance delay.
      case AL_DISTANCE_DELAY_MODEL_AAX:
        if (value != AL_INITIAL) throw Refusal{AL_INVALID_VALUE, "the value must be AL_INITIAL"};
        return context.state->reset_delay(source);
      case AL_SOURCE_STATE:
        if (value != AL_DISTANCE_DELAY_MODEL_AAX)
          throw Refusal{AL_INVALID_OPERATION,
                        "the state is read-only; call alSourcePlay or the like"};
        return context.state->reset_delay(source);
      case AL_DIRECT_FILTER:
        return set_gains(context, source, al::Attribute::filter_gain, gains_of(context, value));
      case AL_AUXILIARY_SEND_FILTER: return set_send(context, source, numbers);
      case AL_ORIENTATION: return set_orientation(numbers, set_one);
      case AL_STEREO_ANGLES:
        // Both angles must be finite before either is set, which is the test that a position gets.
        if (!al::accepts(al::Attribute::position, {value, numbers[1]}))
          throw Refusal{AL_INVALID_VALUE, "the values must be finite"};
        set_one(al::Attribute::left_angle, Vec3{value});
        return set_one(al::Attribute::right_angle, Vec3{numbers[1]});
      case AL_SOURCE_RESAMPLER_SOFT:
        if (!(value >= 0 && value < context.device->resampler_count()))
          throw Refusal{AL_INVALID_VALUE, "there is no such resampler"};
        break;
      default: break;
    }
    if (is_status(token) || is_timed_offset(token))
      throw Refusal{AL_INVALID_OPERATION, "the attribute is read-only"};
    const al::Attribute attribute = find_attribute(token, al::kSource);
    check_nameable(attribute, value);
    set_one(attribute, Vec3{value, numbers[1], numbers[2]});
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    const al::SourceName source{name};
    const auto get_one = [&](al::Attribute attribute) {
      return context.state->get_source(source, attribute);
    };
    if (is_status(token) || is_timed_offset(token)) {
      const al::SourceStatus status = context.state->status(source).value_or(al::SourceStatus{});
      return is_status(token) ? Numbers{status_value(status, token).value_or(0)}
                              : timed_offset(*context.device, status, token);
    }
    if (token != AL_STEREO_ANGLES) return numbers_of(find_attribute(token, al::kSource), get_one);
    return {get_one(al::Attribute::left_angle).value_or(Vec3{}).x,
            get_one(al::Attribute::right_angle).value_or(Vec3{}).x};
  }
};

}  // namespace

// Each line defines the setters and getters for one type of value: alSourcef, alSource3f,
// alSourcefv, alGetSourcef and so on.
EARSHOT_TYPED_CALLS(Source, f, , ALfloat, source, ALuint source, )
EARSHOT_TYPED_CALLS(Source, i, , ALint, source, ALuint source, )
EARSHOT_TYPED_CALLS(Source, d, SOFT, ALdouble, source, ALuint source, )
EARSHOT_TYPED_CALLS(Source, i64, SOFT, ALint64SOFT, source, ALuint source, )
