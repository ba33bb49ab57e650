// The names and attributes of buffers (OpenAL 1.1, chapter 5, and the extensions that add to them).

#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// A buffer's attributes. The macros below define the API's setters and getters, which call `size`
/// and then `set` or `get`. `size` gives the number of an attribute's values, and throws a Refusal
/// for a bad name, token or type.
struct Buffer {
  static int size(ALCcontext& context, ALuint name, ALenum token, ValueType type) {
    get(context, name, token);  // refuses an unknown name or token
    const bool wants_integer = token != AL_SEC_LENGTH_SOFT;
    if (type.integer != wants_integer) throw Refusal{AL_INVALID_ENUM, kWrongValueType};
    return token == AL_LOOP_POINTS_SOFT ? 2 : 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    const al::BufferName buffer{name};
    const auto first = convert<ALint>(numbers[0]);
    switch (token) {
      case AL_LOOP_POINTS_SOFT:
        return context.state->set_loop_points(buffer, first, convert<ALint>(numbers[1]));
      case AL_UNPACK_BLOCK_ALIGNMENT_SOFT:
        return context.state->set_alignment(buffer, &al::Buffer::unpack_alignment, first);
      case AL_PACK_BLOCK_ALIGNMENT_SOFT:
        return context.state->set_alignment(buffer, &al::Buffer::pack_alignment, first);
      default: throw Refusal{AL_INVALID_ENUM, "the attribute is read-only"};
    }
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    const al::Buffer& buffer = find_buffer(context, name);
    const al::Storage& storage = buffer.format.storage;
    // A buffer whose samples come from a callback has no known length.
    const Frame frames = buffer.callback.function != nullptr ? 0 : buffer.frames();
    const auto numbers = [](Frame first, Frame second = 0) {
      return Numbers{static_cast<double>(first), static_cast<double>(second)};
    };
    switch (token) {
      case AL_FREQUENCY: return numbers(buffer.format.rate);
      case AL_BITS: return numbers(storage.bits);
      case AL_CHANNELS: return numbers(storage.channels);
      case AL_SIZE:
      case AL_BYTE_LENGTH_SOFT: return numbers(storage.bytes_before(frames));
      case AL_SAMPLE_LENGTH_SOFT: return numbers(frames);
      case AL_SEC_LENGTH_SOFT:
        return {frames > 0 ? static_cast<double>(frames) / buffer.format.rate : 0};
      case AL_LOOP_POINTS_SOFT: return numbers(buffer.loop[0], buffer.loop[1]);
      case AL_UNPACK_BLOCK_ALIGNMENT_SOFT: return numbers(buffer.unpack_alignment);
      case AL_PACK_BLOCK_ALIGNMENT_SOFT: return numbers(buffer.pack_alignment);
      default: throw Refusal{AL_INVALID_ENUM, al::kNoSuchAttribute};
    }
  }
};

void get_pointer(ALuint buffer, ALenum attribute, ALvoid** value) {
  al_call([&](ALCcontext& context) {
    const al::BufferCallback& callback = find_buffer(context, buffer).callback;
    const bool is_function = attribute == AL_BUFFER_CALLBACK_FUNCTION_SOFT;
    if (!is_function && attribute != AL_BUFFER_CALLBACK_USER_PARAM_SOFT)
      throw Refusal{AL_INVALID_ENUM, al::kNoSuchAttribute};
    if (value != nullptr)
      *value = is_function ? reinterpret_cast<void*>(callback.function) : callback.user;
  });
}

}  // namespace

// These define alBufferf, -3f, -fv, -i, -3i and -iv, and the six matching getters.
EARSHOT_TYPED_CALLS(Buffer, f, , ALfloat, buffer, ALuint buffer, )
EARSHOT_TYPED_CALLS(Buffer, i, , ALint, buffer, ALuint buffer, )

void alGenBuffers(ALsizei count, ALuint* buffers) {
  EARSHOT_LOG_IF_REFUSED(count, buffers);
  al_call([&](ALCcontext& context) {
    for (ALuint& name : room_for_names(buffers, count))
      name = static_cast<ALuint>(context.state->create_buffer());
  });
}

void alDeleteBuffers(ALsizei count, const ALuint* buffers) {
  EARSHOT_LOG_IF_REFUSED(count, Items(buffers, count));
  al_call([&](ALCcontext& context) {
    context.state->delete_buffers(names_of<al::BufferName>(buffers, count));
  });
}

ALboolean alIsBuffer(ALuint buffer) {
  EARSHOT_LOG_IF_REFUSED(buffer);
  return al_call([&](ALCcontext& context) {
    return static_cast<ALboolean>(buffer == 0 ||
                                  context.state->find_buffer(al::BufferName{buffer}) != nullptr);
  });
}

void alGetBufferPtrSOFT(ALuint buffer, ALenum attribute, ALvoid** value) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{attribute}, value);
  get_pointer(buffer, attribute, value);
}

void alGetBufferPtrvSOFT(ALuint buffer, ALenum attribute, ALvoid** values) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{attribute}, values);
  get_pointer(buffer, attribute, values);
}

/// No attribute has three pointers, so this always fails: it asks for AL_NONE, which is refused.
void alGetBuffer3PtrSOFT(ALuint buffer, ALenum attribute, ALvoid** x, ALvoid** y, ALvoid** z) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{attribute}, x, y, z);
  get_pointer(buffer, AL_NONE, nullptr);
}
