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
  static constexpr unsigned kPersistent = 4;  ///< the bit that lets a mapped buffer play

  const SampleFormat* format = nullptr;
  unsigned allowed_access = 0;
  std::vector<std::byte> bytes;
  unsigned access = 0;  ///< of the present mapping, or 0 if there is none
  int begin = 0;        ///< of the bytes that are mapped
  int end = 0;

  [[nodiscard]] bool forbids_playing() const { return access != 0 && (access & kPersistent) == 0; }
};

/// Sample data (OpenAL 1.1, chapter 5). Sound in flight shares the samples, so it outlives this.
struct Buffer {
  BufferName name{};
  BufferFormat format;
  std::shared_ptr<const sound::Samples> samples;  ///< null until the buffer is filled
  std::array<Frame, 2> loop{};  ///< where the loop of a static source begins and ends
  int queue_entries = 0;        ///< while there are any, it can be neither filled nor deleted

  int unpack_alignment = 0;   ///< AL_SOFT_block_alignment's frames in a block, for the next data
  int pack_alignment = 0;     ///< only read back
  BufferCallback callback{};  ///< if it has one, `samples` is made anew for each playing
  MappableBytes mappable{};

  [[nodiscard]] Frame frames() const { return samples ? samples->frames() : 0; }
};

}  // namespace earshot::al
