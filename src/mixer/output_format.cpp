#include "mixer/output_format.h"

namespace earshot::mixer {

ChannelSet OutputFormat::channel_set() const {
  switch (layout) {
    case Layout::mono: return {1, kFrontCenter};
    case Layout::stereo:
    case Layout::binaural: return {2, kMaskStereo};
    case Layout::quad: return {4, kMaskQuad};
    case Layout::surround51: return {6, kMask51};
    case Layout::surround61: return {7, kMask61};
    case Layout::surround71: return {8, kMask71};
    case Layout::surround714: return {12, kMask714};
    case Layout::ambix1: return {4, 0};
    case Layout::ambix2: return {9, 0};
    case Layout::ambix3: return {16, 0};
    case Layout::custom: break;
  }
  return {static_cast<int>(speakers.size()), 0};
}

}  // namespace earshot::mixer
