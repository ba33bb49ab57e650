#pragma once

#include <span>

#include "math/frame.h"

namespace earshot::sound {

/// The encodings of the sample data that an OpenAL buffer accepts. Only `pcm` depends on `bits`: 8
/// is unsigned, 16 is signed, and 32 and 64 are floating point. `ima4` and `msadpcm` are mono or
/// stereo ADPCM, in blocks laid out as in WAV files.
enum class Codec { pcm, int32, mulaw, alaw, ima4, msadpcm };

/// The frames in a block when the program sets no alignment (AL_SOFT_block_alignment).
int default_block_frames(Codec codec);

inline bool is_adpcm(Codec codec) { return codec == Codec::ima4 || codec == Codec::msadpcm; }

/// The bytes in a block of `block_frames` frames. Returns 0 if the codec does not allow such a
/// block, or if the size overflows an int.
int block_bytes(Codec codec, int bits, int channels, int block_frames);

/// Decodes interleaved `data` into `planes`: all of one channel, then all of the next, with a full
/// scale of 1. The size of `planes` decides how many frames are decoded.
///
/// `data` must hold the whole blocks that contain those frames. It need not be aligned, and any
/// bytes are safe. Null data, or a block that the codec does not allow, gives silence. A NaN or
/// infinite sample becomes 0, and a double outside the range of floats is clamped to that range.
void decode_planes(Codec codec, int bits, int channels, int block_frames, const void* data,
                   std::span<float> planes);

}  // namespace earshot::sound
