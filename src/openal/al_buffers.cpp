// Buffers (OpenAL 1.1, chapter 5; AL_SOFT_loop_points).

#include "al/formats.h"
#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

const al::Buffer& find_buffer(const ALCcontext& context, ALuint name) {
  const al::Buffer* buffer = context.state->find_buffer(al::BufferName{name});
  if (buffer == nullptr) throw Refusal{AL_INVALID_NAME};
  return *buffer;
}

struct Buffer {
  static int size(ALCcontext& context, ALuint name, ALenum token, bool integer) {
    get(context, name, token);
    if (!integer) throw Refusal{AL_INVALID_ENUM};
    return token == AL_LOOP_POINTS_SOFT ? 2 : 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    if (token != AL_LOOP_POINTS_SOFT) throw Refusal{AL_INVALID_ENUM};
    context.state->set_loop_points(al::BufferName{name}, static_cast<Frame>(numbers[0]),
                                   static_cast<Frame>(numbers[1]));
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    const al::Buffer& buffer = find_buffer(context, name);
    const auto numbers = [](Frame first, Frame second = 0) {
      return Numbers{static_cast<double>(first), static_cast<double>(second)};
    };
    switch (token) {
      case AL_FREQUENCY: return numbers(buffer.format.rate);
      case AL_BITS: return numbers(buffer.format.bits);
      case AL_CHANNELS: return numbers(buffer.format.channels.count);
      case AL_SIZE: return numbers(buffer.frames() * buffer.format.frame_bytes());
      case AL_LOOP_POINTS_SOFT: return numbers(buffer.loop[0], buffer.loop[1]);
      default: throw Refusal{AL_INVALID_ENUM};
    }
  }
};

}  // namespace

EARSHOT_TYPED_CALLS(Buffer, f, ALfloat, buffer, ALuint buffer, )
EARSHOT_TYPED_CALLS(Buffer, i, ALint, buffer, ALuint buffer, )

void alGenBuffers(ALsizei count, ALuint* buffers) {
  al_call([&](ALCcontext& context) {
    constexpr ALsizei kMostAtOnce = 1 << 22;
    if (count > kMostAtOnce) throw Refusal{AL_INVALID_VALUE};
    for (ALuint& name : array_of(buffers, count))
      name = static_cast<ALuint>(context.state->create_buffer());
  });
}

void alDeleteBuffers(ALsizei count, const ALuint* buffers) {
  al_call([&](ALCcontext& context) {
    context.state->delete_buffers(names_of<al::BufferName>(buffers, count));
  });
}

ALboolean alIsBuffer(ALuint buffer) {
  return al_call([&](ALCcontext& context) {
    return static_cast<ALboolean>(buffer == 0 ||
                                  context.state->find_buffer(al::BufferName{buffer}) != nullptr);
  });
}

void alBufferData(ALuint buffer, ALenum format, const ALvoid* data, ALsizei bytes, ALsizei rate) {
  // Decoding takes long enough to hold up other threads' calls, so it is done outside the lock.
  bool real_time = false;
  const al::SampleFormat* found = al_call([&](ALCcontext& context) {
    find_buffer(context, buffer);
    real_time = context.device->state().outbox().is_concurrent();
    const al::SampleFormat* known = al::find_format(format);
    if (bytes < 0 || rate < 1) throw Refusal{AL_INVALID_VALUE};
    if (known == nullptr) throw Refusal{AL_INVALID_ENUM};
    if (find_buffer(context, buffer).queue_entries > 0) throw Refusal{AL_INVALID_OPERATION};
    if (bytes % known->frame_bytes() != 0) throw Refusal{AL_INVALID_VALUE};
    return known;
  });
  if (found == nullptr) return;
  std::shared_ptr<sound::Samples> samples;
  try {
    samples = std::make_shared<sound::Samples>(
        al::decode(*found, data, bytes / found->frame_bytes(), rate));
    if (real_time) samples->oversampled.reserve(std::ssize(samples->planes));
  } catch (const std::bad_alloc&) {
    return al_call([](ALCcontext& context) { context.state->raise(al::Error::out_of_memory); });
  }
  al_call([&](ALCcontext& context) {
    context.state->fill_buffer(al::BufferName{buffer}, std::move(samples), found->bits);
  });
}
