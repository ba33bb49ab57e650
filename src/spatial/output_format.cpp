#include "spatial/output_format.h"

namespace earshot::spatial {

sound::ChannelSet OutputFormat::channel_set() const {
  switch (layout) {
    case Layout::mono: return {1, sound::kFrontCenter};
    case Layout::stereo:
    case Layout::ortf:
    case Layout::ab:
    case Layout::binaural: return {2, sound::kMaskStereo};
    case Layout::quad: return {4, sound::kMaskQuad};
    case Layout::surround51: return {6, sound::kMask51};
    case Layout::surround61: return {7, sound::kMask61};
    case Layout::surround71: return {8, sound::kMask71};
    case Layout::surround714: return {12, sound::kMask714};
    case Layout::ambix1: return {4, 0};
    case Layout::ambix2: return {9, 0};
    case Layout::ambix3: return {16, 0};
    case Layout::microphones: return {static_cast<int>(microphones.size()), 0};
    case Layout::custom: break;
  }
  return {static_cast<int>(speakers.size()), 0};
}

}  // namespace earshot::spatial
