#pragma once

#include "audiofile/decoder.h"

namespace earshot::audiofile {

/// Returns a sound file's bytes, ready for libsndfile, and whether the file is truncated. A file is
/// truncated if its header states more data than is there. The formats that it checks are WAV,
/// RF64, W64, AIFF, 8SVX, CAF, AU, VOC and NIST. It also repairs what libsndfile would misread: a
/// size that is missing because the file was written to a pipe, and the channel layout of AIFF and
/// CAF. Repairs are made in the returned bytes, never on disk. Other kinds of file are returned
/// unchanged.
Part checked_container(const Bytes& file);

}  // namespace earshot::audiofile
