#pragma once

#include <array>
#include <memory>
#include <vector>

#include "al/callback_stream.h"

namespace earshot::al {

/// The attributes that the buffers of one queue must share.
struct BufferFormat {
  int rate = 0;
  sound::ChannelSet channels;
  Storage storage;

  friend bool operator==(const BufferFormat&, const BufferFormat&) = default;
};

/// The bytes of a buffer that a program may map (AL_SOFTX_map_buffer).
struct MappableBytes {
  static constexpr unsigned kPersistent = 4;  ///< the access bit that lets a mapped buffer play

  const SampleFormat* format = nullptr;
  unsigned allowed_access = 0;  ///< the access bits that a mapping may ask for
  std::vector<std::byte> bytes;
  unsigned access = 0;  ///< the access bits of the present mapping; 0 if unmapped
  int begin = 0;        ///< the range of `bytes` that is mapped
  int end = 0;

  [[nodiscard]] bool forbids_playing() const { return access != 0 && (access & kPersistent) == 0; }
};

/// An OpenAL buffer: sample data and its format (OpenAL 1.1, chapter 5). The renderer shares
/// `samples`, so sound that is still on its way to the listener outlives the buffer.
struct Buffer {
  BufferName name{};
  BufferFormat format;
  std::shared_ptr<const sound::Samples> samples;  ///< null until the buffer is filled
  std::array<Frame, 2> loop{};  ///< where the loop of a static source begins and ends
  int queue_entries = 0;        ///< how often it is queued; above 0 it cannot be filled or deleted

  int unpack_alignment = 0;   ///< frames in a block of the next data (AL_SOFT_block_alignment)
  int pack_alignment = 0;     ///< has no effect, but a program can read it back
  BufferCallback callback{};  ///< with a callback, `samples` is made anew for each play
  MappableBytes mappable{};

  [[nodiscard]] Frame frames() const { return samples ? samples->frames() : 0; }
};

}  // namespace earshot::al
