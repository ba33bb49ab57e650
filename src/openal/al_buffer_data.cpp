// The ways to give a buffer its samples (OpenAL 1.1, 5.3.4; AL_SOFT_callback_buffer,
// AL_SOFTX_map_buffer and alBufferSubDataSOFT). `al_call` runs a function on the current context,
// with its device locked. A Refusal that the function throws becomes the context's AL error.

#include <cstring>

#include "al/formats.h"
#include "openal/calls.h"
#include "sound/blank_planes.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

constexpr ALbitfieldSOFT kReadOrWrite = AL_MAP_READ_BIT_SOFT | AL_MAP_WRITE_BIT_SOFT;
constexpr ALbitfieldSOFT kAnyAccess = kReadOrWrite | AL_MAP_PERSISTENT_BIT_SOFT;
static_assert(al::MappableBytes::kPersistent == AL_MAP_PERSISTENT_BIT_SOFT);

/// The sample format and block layout of data that a buffer is about to be given.
struct Incoming {
  const al::SampleFormat* format = nullptr;
  al::Storage storage;
};

/// Throws a Refusal unless the buffer `name` can be given `bytes` bytes in the format `token`.
Incoming check_data(ALCcontext& context, ALuint name, ALenum token, ALsizei bytes, ALsizei rate) {
  const al::Buffer& buffer = find_buffer(context, name);
  const al::SampleFormat* format = al::find_format(token);
  if (bytes < 0) throw Refusal{AL_INVALID_VALUE, "the size is negative"};
  if (rate < 1) throw Refusal{AL_INVALID_VALUE, "the rate must be 1 or more"};
  if (format == nullptr) throw Refusal{AL_INVALID_ENUM, "there is no such format"};
  if (buffer.queue_entries > 0) throw Refusal{AL_INVALID_OPERATION, al::kBufferInUse};
  if (buffer.mappable.access != 0) throw Refusal{AL_INVALID_OPERATION, al::kBufferMapped};
  const std::optional<al::Storage> storage = al::Storage::of(*format, buffer.unpack_alignment);
  if (!storage) throw Refusal{AL_INVALID_VALUE, "the format cannot have that block alignment"};
  if (bytes % storage->block_bytes != 0)
    throw Refusal{AL_INVALID_VALUE, "the size is not a whole number of frames or blocks"};
  // Only ADPCM is stored in blocks, so any other format drops the alignment once it is checked.
  const bool has_blocks = sound::is_adpcm(format->codec);
  return {format, has_blocks ? *storage : al::Storage::of(*format, 0).value_or(*storage)};
}

std::shared_ptr<sound::Samples> decoded(const Incoming& incoming, const void* data, Frame bytes,
                                        ALsizei rate) {
  const int channels = incoming.format->decoded_channels();
  auto samples = std::make_shared<sound::Samples>(sound::Samples{
      rate, channels, sound::blank_planes(incoming.storage.frames_in(bytes) * channels),
      incoming.format->channels.mask});
  al::decode(*incoming.format, incoming.storage, data, samples->planes);
  return samples;
}

/// Whether the buffer holds samples in that format, whatever their rate.
bool is_stored_as(const al::Buffer& buffer, const al::SampleFormat& format) {
  const al::Storage& storage = buffer.format.storage;
  return buffer.format.channels.mask == format.channels.mask &&
         storage.channels == format.channels.count && storage.bits == format.bits &&
         storage.codec == format.codec;
}

void check_range(Frame offset, Frame bytes, Frame begin, Frame end) {
  if (offset < begin || bytes < 0 || offset + bytes > end)
    throw Refusal{AL_INVALID_VALUE, "the range lies outside the buffer or its mapped part"};
}

/// Decodes `data`, which is whole blocks, over the buffer's bytes from `offset` on.
void overwrite(ALCcontext& context, al::Buffer& buffer, const al::SampleFormat& format,
               const void* data, Frame offset, Frame bytes) {
  if (bytes == 0) return;
  const al::Storage& storage = buffer.format.storage;
  context.device->state().overwrite(buffer, storage.frames_in(offset),
                                    decoded({&format, storage}, data, bytes, buffer.format.rate));
}

/// Decodes the mapped bytes from `begin` to `end`, widened to whole blocks, so that what the
/// program wrote there is heard.
void flush(ALCcontext& context, al::Buffer& buffer, Frame begin, Frame end) {
  const int block = buffer.format.storage.block_bytes;
  begin -= begin % block;
  end += (block - end % block) % block;
  overwrite(context, buffer, *buffer.mappable.format, &buffer.mappable.bytes[begin], begin,
            end - begin);
}

/// AL_PRESERVE_DATA_BIT_SOFT: copies as much of the old contents as fits into the new samples and
/// bytes.
void preserve(const al::Buffer& old, std::shared_ptr<sound::Samples>& samples,
              al::MappableBytes& mappable) {
  if (old.frames() == 0 || old.callback.function != nullptr) return;
  // Only a buffer that can be mapped keeps the bytes that it was given.
  if (mappable.allowed_access != 0 && old.mappable.allowed_access == 0)
    throw Refusal{AL_INVALID_OPERATION,
                  "only a buffer that could be mapped can preserve its data for a map"};
  samples = samples->overwritten(0, *old.samples);
  std::copy_n(old.mappable.bytes.begin(),
              std::min(old.mappable.bytes.size(), mappable.bytes.size()), mappable.bytes.begin());
}

/// The body of alBufferData and alBufferStorageSOFT.
void store(ALuint buffer, ALenum format, const ALvoid* data, ALsizei bytes, ALsizei rate,
           ALbitfieldSOFT flags) {
  const bool preserves = (flags & AL_PRESERVE_DATA_BIT_SOFT) != 0;
  const ALbitfieldSOFT access = flags & ~ALbitfieldSOFT{AL_PRESERVE_DATA_BIT_SOFT};
  const auto check = [&](ALCcontext& context) {
    const al::Buffer& old = find_buffer(context, buffer);
    if (access > kAnyAccess || access == AL_MAP_PERSISTENT_BIT_SOFT)
      throw Refusal{AL_INVALID_VALUE, "the flags are not a valid combination"};
    const Incoming incoming = check_data(context, buffer, format, bytes, rate);
    if (preserves && old.frames() > 0 &&
        (!is_stored_as(old, *incoming.format) || old.format.storage != incoming.storage))
      throw Refusal{AL_INVALID_VALUE, "preserving data needs the format that the buffer has"};
    return incoming;
  };
  // Decoding takes long enough to hold up other threads' calls, so it is done outside the lock.
  const Incoming incoming = al_call(check);
  if (incoming.format == nullptr) return;  // the call was refused, or there is no context
  std::shared_ptr<sound::Samples> samples;
  al::MappableBytes mappable{incoming.format, access};
  try {
    samples = decoded(incoming, data, bytes, rate);
    if (access != 0) mappable.bytes.resize(bytes);
    if (data != nullptr && !mappable.bytes.empty()) std::memcpy(mappable.bytes.data(), data, bytes);
  } catch (const std::bad_alloc&) {
    return al_call([](ALCcontext& context) {
      context.state->raise(al::Error::out_of_memory, "there is no memory for the samples");
    });
  }
  al_call([&](ALCcontext& context) {
    check(context);  // another thread may have used the buffer meanwhile
    al::Buffer& target = find_buffer(context, buffer);
    if (preserves && data == nullptr) preserve(target, samples, mappable);
    // A real-time mixing thread must not allocate, so the room for its oversampled copy of the
    // samples is reserved here.
    if (context.device->state().outbox().is_concurrent())
      samples->oversampled.reserve(std::ssize(samples->planes));
    context.state->fill_buffer(target.name, std::move(samples), incoming.storage);
    target.mappable = std::move(mappable);
  });
}

}  // namespace

void alBufferData(ALuint buffer, ALenum format, const ALvoid* data, ALsizei bytes, ALsizei rate) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{format, "AL_FORMAT_"}, data, bytes, rate);
  store(buffer, format, data, bytes, rate, 0);
}

void alBufferStorageSOFT(ALuint buffer, ALenum format, const ALvoid* data, ALsizei bytes,
                         ALsizei rate, ALbitfieldSOFT flags) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{format, "AL_FORMAT_"}, data, bytes, rate, flags);
  store(buffer, format, data, bytes, rate, flags);
}

void alBufferSubDataSOFT(ALuint buffer, ALenum format, const ALvoid* data, ALsizei offset,
                         ALsizei bytes) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{format, "AL_FORMAT_"}, data, offset, bytes);
  al_call([&](ALCcontext& context) {
    al::Buffer& target = find_buffer(context, buffer);
    const al::SampleFormat* given = al::find_format(format);
    if (given == nullptr || (target.samples && !is_stored_as(target, *given)))
      throw Refusal{AL_INVALID_ENUM, "the format is not the buffer's"};
    if (target.mappable.access != 0) throw Refusal{AL_INVALID_OPERATION, al::kBufferMapped};
    const al::Storage& storage = target.format.storage;
    const Frame frames = target.callback.function != nullptr ? 0 : target.frames();
    check_range(offset, bytes, 0, storage.bytes_before(frames));
    if (offset % storage.block_bytes != 0 || bytes % storage.block_bytes != 0 ||
        (data == nullptr && bytes > 0))
      throw Refusal{AL_INVALID_VALUE,
                    "the data is null, or the range is not whole frames or blocks"};
    overwrite(context, target, *given, data, offset, bytes);
    if (bytes > 0 && !target.mappable.bytes.empty())
      std::memcpy(&target.mappable.bytes[offset], data, bytes);
  });
}

void* alMapBufferSOFT(ALuint buffer, ALsizei offset, ALsizei bytes, ALbitfieldSOFT access) {
  EARSHOT_LOG_IF_REFUSED(buffer, offset, bytes, access);
  return al_call([&](ALCcontext& context) -> void* {
    al::Buffer& target = find_buffer(context, buffer);
    al::MappableBytes& mappable = target.mappable;
    if (access > kAnyAccess || (access & kReadOrWrite) == 0)
      throw Refusal{AL_INVALID_VALUE, "the flags are not a valid combination"};
    if (mappable.access != 0 ||
        (target.queue_entries > 0 && (access & AL_MAP_PERSISTENT_BIT_SOFT) == 0))
      throw Refusal{
          AL_INVALID_OPERATION,
          "the buffer is mapped already, or a source has it and the map is not persistent"};
    if ((access & ~mappable.allowed_access) != 0 || bytes == 0)
      throw Refusal{AL_INVALID_VALUE,
                    "the size is 0, or the buffer's storage does not allow that access"};
    check_range(offset, bytes, 0, std::ssize(mappable.bytes));
    mappable.access = access;
    mappable.begin = offset;
    mappable.end = offset + bytes;
    return &mappable.bytes[offset];
  });
}

void alFlushMappedBufferSOFT(ALuint buffer, ALsizei offset, ALsizei bytes) {
  EARSHOT_LOG_IF_REFUSED(buffer, offset, bytes);
  al_call([&](ALCcontext& context) {
    al::Buffer& target = find_buffer(context, buffer);
    if ((target.mappable.access & AL_MAP_WRITE_BIT_SOFT) == 0)
      throw Refusal{AL_INVALID_OPERATION, "the buffer is not mapped for writing"};
    if (bytes == 0) throw Refusal{AL_INVALID_VALUE, "the size is 0"};
    check_range(offset, bytes, target.mappable.begin, target.mappable.end);
    flush(context, target, offset, offset + bytes);
  });
}

void alUnmapBufferSOFT(ALuint buffer) {
  EARSHOT_LOG_IF_REFUSED(buffer);
  al_call([&](ALCcontext& context) {
    al::Buffer& target = find_buffer(context, buffer);
    al::MappableBytes& mappable = target.mappable;
    if (mappable.access == 0) throw Refusal{AL_INVALID_OPERATION, "the buffer is not mapped"};
    if ((mappable.access & AL_MAP_WRITE_BIT_SOFT) != 0)
      flush(context, target, mappable.begin, mappable.end);
    mappable.access = 0;
  });
}

void alBufferCallbackSOFT(ALuint buffer, ALenum format, ALsizei rate,
                          ALBUFFERCALLBACKTYPESOFT callback, ALvoid* user) {
  EARSHOT_LOG_IF_REFUSED(buffer, Token{format, "AL_FORMAT_"}, rate, callback, user);
  al_call([&](ALCcontext& context) {
    const Incoming incoming = check_data(context, buffer, format, 0, rate);
    if (callback == nullptr) throw Refusal{AL_INVALID_VALUE, "the callback is null"};
    context.state->set_callback(al::BufferName{buffer}, {callback, user, incoming.format},
                                incoming.storage, rate);
  });
}
