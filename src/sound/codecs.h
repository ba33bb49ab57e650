#pragma once

#include <span>

#include "math/frame.h"

namespace earshot::sound {

/// How a buffer's bytes stand for samples. Only `pcm` heeds `bits`: 8 are unsigned, 16 signed, and
/// 32 and 64 are floats. `ima4` and `msadpcm` are mono or stereo, in blocks as WAV files have them.
enum class Codec { pcm, int32, mulaw, alaw, ima4, msadpcm };

/// The frames in a block, where AL_SOFT_block_alignment's value is 0.
int default_block_frames(Codec codec);

inline bool is_adpcm(Codec codec) { return codec == Codec::ima4 || codec == Codec::msadpcm; }

/// 0 if the codec has no such block, or if its size is beyond an int.
int block_bytes(Codec codec, int bits, int channels, int block_frames);

/// Fills `planes` with one channel after the other, with a full scale of 1. `data` need not be
/// aligned, and has any bytes in the whole blocks that hold those frames. Null data, or no such
/// block, gives silence. A NaN or infinite sample becomes 0, and a double beyond the floats becomes
/// the largest.
void decode_planes(Codec codec, int bits, int channels, int block_frames, const void* data,
                   std::span<float> planes);

}  // namespace earshot::sound
