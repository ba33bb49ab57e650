#pragma once

#include <array>
#include <memory>

#include "al/tokens.h"
#include "sound/samples.h"

namespace earshot::al {

/// The attributes that the buffers of one queue must share.
struct BufferFormat {
  int rate = 0;
  sound::ChannelSet channels;
  int bits = 16;  ///< of each sample as it was given, which sizes and byte offsets go by

  [[nodiscard]] int frame_bytes() const { return channels.count * bits / 8; }
  friend bool operator==(const BufferFormat&, const BufferFormat&) = default;
};

/// Sample data (OpenAL 1.1, chapter 5). Sound in flight shares the samples, so it outlives this.
struct Buffer {
  BufferName name{};
  BufferFormat format;
  std::shared_ptr<const sound::Samples> samples;  ///< null until the buffer is filled
  std::array<Frame, 2> loop{};  ///< where the loop of a static source begins and ends
  int queue_entries = 0;        ///< while there are any, it can be neither filled nor deleted

  [[nodiscard]] Frame frames() const { return samples ? samples->frames() : 0; }
};

}  // namespace earshot::al
