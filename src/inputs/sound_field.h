#pragma once

#include <vector>

#include "audiofile/labels.h"

/// Converts the channels of an ambisonic sound file (a sound field) from either convention, AmbiX
/// or Furse-Malham (FuMa), to the AmbiX that Earshot plays.
namespace earshot::inputs {

/// Where one channel of a sound comes from.
struct ChannelSource {
  int channel = 0;  ///< of the file
  float gain = 1;
};

/// How many of a file's channels hold its sound field; 0 if the file is not ambisonic, or
/// if no order has that many channels.
int field_channels(audiofile::Ambisonics kind, int channels);

/// The source of each AmbiX channel (ACN order, SN3D scaling), for whole orders up to the third. A
/// channel that the file lacks has a gain of 0.
std::vector<ChannelSource> as_ambix(audiofile::Ambisonics kind, int channels);

}  // namespace earshot::inputs
