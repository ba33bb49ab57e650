// Sources (OpenAL 1.1, 4.3).

#include "openal/typed_calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// Empty for a token that is not about playback.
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
    default: return std::nullopt;
  }
}

struct Source {
  static int size(ALCcontext& context, ALuint name, ALenum token, bool integer) {
    if (!context.state->is_source(al::SourceName{name})) throw Refusal{AL_INVALID_NAME};
    if (token == AL_BUFFER && !integer)
      throw Refusal{AL_INVALID_ENUM};  // a float cannot hold every name
    if (token == AL_DISTANCE_DELAY_MODEL_AAX || status_value({}, token)) return 1;
    return al::info(find_attribute(token, al::kSource)).kind == al::Kind::vector ? 3 : 1;
  }

  static void set(ALCcontext& context, ALuint name, ALenum token, const Numbers& numbers) {
    const al::SourceName source{name};
    const double value = numbers[0];
    switch (token) {
      case AL_BUFFER:
        return context.state->set_buffer(
            source, al::BufferName{static_cast<ALuint>(static_cast<ALint>(value))});
      case AL_SEC_OFFSET:
      case AL_SAMPLE_OFFSET:
      case AL_BYTE_OFFSET: return context.state->seek(source, al::OffsetUnit{token}, value);
      // AL_AAX_distance_delay_model spells its re-initialising in these two ways.
      case AL_DISTANCE_DELAY_MODEL_AAX:
        if (value != AL_INITIAL) throw Refusal{AL_INVALID_VALUE};
        return context.state->reset_delay(source);
      case AL_SOURCE_STATE:
        if (value != AL_DISTANCE_DELAY_MODEL_AAX) throw Refusal{AL_INVALID_OPERATION};
        return context.state->reset_delay(source);
      default: break;
    }
    if (status_value({}, token)) throw Refusal{AL_INVALID_OPERATION};
    const al::Attribute attribute = find_attribute(token, al::kSource);
    check_nameable(attribute, value);
    context.state->set_source(source, attribute, Vec3{value, numbers[1], numbers[2]});
  }

  static Numbers get(ALCcontext& context, ALuint name, ALenum token) {
    const al::SourceName source{name};
    if (status_value({}, token))
      return {status_value(context.state->status(source).value_or(al::SourceStatus{}), token)
                  .value_or(0)};
    const Vec3 value =
        context.state->get_source(source, find_attribute(token, al::kSource)).value_or(Vec3{});
    return {value.x, value.y, value.z};
  }
};

void command(al::Transition what, ALsizei count, const ALuint* sources) {
  al_call([&](ALCcontext& context) {
    const auto names = names_of<al::SourceName>(sources, count);
    context.state->command(what, names);
    // ALC_EXT_disconnect: nothing plays on a device that has gone.
    if (what == al::Transition::play && !context.device->connected)
      context.state->command(al::Transition::stop, names);
  });
}

}  // namespace

EARSHOT_TYPED_CALLS(Source, f, ALfloat, source, ALuint source, )
EARSHOT_TYPED_CALLS(Source, i, ALint, source, ALuint source, )

void alGenSources(ALsizei count, ALuint* sources) {
  al_call([&](ALCcontext& context) {
    const std::span names = array_of(sources, count);
    if (context.state->source_count() + names.size() > context.device->most_sources())
      throw Refusal{AL_INVALID_VALUE};
    for (ALuint& name : names) name = static_cast<ALuint>(context.state->create_source());
  });
}

void alDeleteSources(ALsizei count, const ALuint* sources) {
  al_call([&](ALCcontext& context) {
    context.state->delete_sources(names_of<al::SourceName>(sources, count));
  });
}

ALboolean alIsSource(ALuint source) {
  return al_call([&](ALCcontext& context) {
    return static_cast<ALboolean>(context.state->is_source(al::SourceName{source}));
  });
}

void alSourceQueueBuffers(ALuint source, ALsizei count, const ALuint* buffers) {
  al_call([&](ALCcontext& context) {
    context.state->queue_buffers(al::SourceName{source}, names_of<al::BufferName>(buffers, count));
  });
}

void alSourceUnqueueBuffers(ALuint source, ALsizei count, ALuint* buffers) {
  al_call([&](ALCcontext& context) {
    const std::span out = array_of(buffers, count);
    const auto status = context.state->status(al::SourceName{source});
    if (!status) return;
    if (count > status->buffers_processed) throw Refusal{AL_INVALID_VALUE};
    std::vector<al::BufferName> names(count);
    context.state->unqueue_buffers(al::SourceName{source}, names);
    std::ranges::transform(names, out.begin(),
                           [](al::BufferName name) { return static_cast<ALuint>(name); });
  });
}

void alSourcePlay(ALuint source) { command(al::Transition::play, 1, &source); }
void alSourcePause(ALuint source) { command(al::Transition::pause, 1, &source); }
void alSourceStop(ALuint source) { command(al::Transition::stop, 1, &source); }
void alSourceRewind(ALuint source) { command(al::Transition::rewind, 1, &source); }
void alSourcePlayv(ALsizei count, const ALuint* sources) {
  command(al::Transition::play, count, sources);
}
void alSourcePausev(ALsizei count, const ALuint* sources) {
  command(al::Transition::pause, count, sources);
}
void alSourceStopv(ALsizei count, const ALuint* sources) {
  command(al::Transition::stop, count, sources);
}
void alSourceRewindv(ALsizei count, const ALuint* sources) {
  command(al::Transition::rewind, count, sources);
}
