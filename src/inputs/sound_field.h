#pragma once

#include <vector>

#include "audiofile/labels.h"

namespace earshot::inputs {

/// Where one channel of a sound comes from.
struct ChannelSource {
  int channel = 0;  ///< of the file
  float gain = 1;
};

/// How many of a file's channels hold its sound field; 0 if it is none, or of no known order.
int field_channels(audiofile::Ambisonics kind, int channels);

/// That field in ACN order with SN3D scaling, as whole orders up to the third. The channels that
/// the file lacks have a gain of 0.
std::vector<ChannelSource> as_ambix(audiofile::Ambisonics kind, int channels);

}  // namespace earshot::inputs
