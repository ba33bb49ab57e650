#pragma once

#include "audiofile/decoder.h"

namespace earshot::audiofile {

/// Checks the data size that a file's header states against the bytes that are there, to detect
/// truncation, for WAV, RF64, W64, AIFF, 8SVX, CAF, AU, VOC and NIST. It also repairs what
/// libsndfile would misread: a size that is missing because the file was written to a pipe, and the
/// channel layout of AIFF and CAF. Repairs are made in the returned bytes, never on disk. Other
/// kinds of file are returned unchanged.
Part checked_container(const Bytes& file);

}  // namespace earshot::audiofile
