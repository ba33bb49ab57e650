// Sources, their queues and their states (OpenAL 1.1, 4.3; AL_SOFT_source_start_delay). `al_call`
// runs a function on the current context, with its device locked. A Refusal that the function
// throws becomes the context's AL error.

#include "openal/calls.h"
#include "openal/peer_functions.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

/// Plays, pauses, stops or rewinds sources. Playing starts at `time`, in nanoseconds on the
/// device's clock, or at once if that has passed.
void command(al::Transition what, ALsizei count, const ALuint* sources, ALint64SOFT time = 0) {
  al_call([&](ALCcontext& context) {
    const auto names = names_of<al::SourceName>(sources, count);
    if (time < 0) throw Refusal{AL_INVALID_VALUE, "the time is negative"};
    context.state->command(what, names, context.device->frame_at(time));
    // ALC_EXT_disconnect: nothing plays on a device that has gone.
    if (what == al::Transition::play && !context.device->connected &&
        context.state->is_enabled(al::Capability::stop_on_disconnect))
      context.state->command(al::Transition::stop, names);
  });
}

}  // namespace

void alGenSources(ALsizei count, ALuint* sources) {
  EARSHOT_LOG_IF_REFUSED(count, sources);
  al_call([&](ALCcontext& context) {
    const std::span names = array_of(sources, count);
    if (context.state->source_count() + names.size() > context.device->most_sources())
      throw Refusal{AL_INVALID_VALUE,
                    "the context has no room for more sources; ask for more with ALC_MONO_SOURCES"};
    for (ALuint& name : names) name = static_cast<ALuint>(context.state->create_source());
  });
}

void alDeleteSources(ALsizei count, const ALuint* sources) {
  EARSHOT_LOG_IF_REFUSED(count, Items(sources, count));
  al_call([&](ALCcontext& context) {
    context.state->delete_sources(names_of<al::SourceName>(sources, count));
  });
}

ALboolean alIsSource(ALuint source) {
  EARSHOT_LOG_IF_REFUSED(source);
  return al_call([&](ALCcontext& context) {
    return static_cast<ALboolean>(context.state->is_source(al::SourceName{source}));
  });
}

void alSourceQueueBuffers(ALuint source, ALsizei count, const ALuint* buffers) {
  EARSHOT_LOG_IF_REFUSED(source, count, Items(buffers, count));
  al_call([&](ALCcontext& context) {
    context.state->queue_buffers(al::SourceName{source}, names_of<al::BufferName>(buffers, count));
  });
}

void alSourceQueueBufferLayersSOFT(ALuint source, ALsizei count, const ALuint* buffers) {
  EARSHOT_LOG_IF_REFUSED(source, count, Items(buffers, count));
  al_call([&](ALCcontext& context) {
    context.state->queue_buffers(al::SourceName{source}, names_of<al::BufferName>(buffers, count),
                                 /*as_layers=*/true);
  });
}

void alSourceUnqueueBuffers(ALuint source, ALsizei count, ALuint* buffers) {
  EARSHOT_LOG_IF_REFUSED(source, count, buffers);
  al_call([&](ALCcontext& context) {
    const std::span out = array_of(buffers, count);
    const auto status = context.state->status(al::SourceName{source});
    if (!status) return;
    // Checked here, so that a huge count is refused before memory is allocated for it.
    if (count > status->buffers_processed) throw Refusal{AL_INVALID_VALUE, al::kTooFewProcessed};
    std::vector<al::BufferName> names(count);
    context.state->unqueue_buffers(al::SourceName{source}, names);
    std::ranges::transform(names, out.begin(),
                           [](al::BufferName name) { return static_cast<ALuint>(name); });
  });
}

void alSourcePlay(ALuint source) {
  EARSHOT_LOG_IF_REFUSED(source);
  command(al::Transition::play, 1, &source);
}
void alSourcePause(ALuint source) {
  EARSHOT_LOG_IF_REFUSED(source);
  command(al::Transition::pause, 1, &source);
}
void alSourceStop(ALuint source) {
  EARSHOT_LOG_IF_REFUSED(source);
  command(al::Transition::stop, 1, &source);
}
void alSourceRewind(ALuint source) {
  EARSHOT_LOG_IF_REFUSED(source);
  command(al::Transition::rewind, 1, &source);
}
void alSourcePlayv(ALsizei count, const ALuint* sources) {
  EARSHOT_LOG_IF_REFUSED(count, Items(sources, count));
  command(al::Transition::play, count, sources);
}
void alSourcePausev(ALsizei count, const ALuint* sources) {
  EARSHOT_LOG_IF_REFUSED(count, Items(sources, count));
  command(al::Transition::pause, count, sources);
}
void alSourceStopv(ALsizei count, const ALuint* sources) {
  EARSHOT_LOG_IF_REFUSED(count, Items(sources, count));
  command(al::Transition::stop, count, sources);
}
void alSourceRewindv(ALsizei count, const ALuint* sources) {
  EARSHOT_LOG_IF_REFUSED(count, Items(sources, count));
  command(al::Transition::rewind, count, sources);
}
void alSourcePlayAtTimeSOFT(ALuint source, ALint64SOFT time) {
  EARSHOT_LOG_IF_REFUSED(source, time);
  command(al::Transition::play, 1, &source, time);
}
void alSourcePlayAtTimevSOFT(ALsizei count, const ALuint* sources, ALint64SOFT time) {
  EARSHOT_LOG_IF_REFUSED(count, Items(sources, count), time);
  command(al::Transition::play, count, sources, time);
}
