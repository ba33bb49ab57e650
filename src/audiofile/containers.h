#pragma once

#include "audiofile/decoder.h"

namespace earshot::audiofile {

/// Holds the size that a header states against the bytes that are there, for WAV, RF64, W64, AIFF,
/// 8SVX, CAF, AU, VOC and NIST. A program that writes to a pipe cannot go back to state the size,
/// so such a header is mended. So is the channel layout of AIFF and CAF. Other kinds of file come
/// back as they are.
Part checked_container(const Bytes& file);

}  // namespace earshot::audiofile
