#pragma once

#include <string>

#include "audiofile/format.h"
#include "math/frame.h"

namespace earshot::audiofile {

/// Everything before the samples of a WAV or RF64 (EBU Tech 3306) file of `frames` frames.
/// Samples of an odd size in all must be followed by one zero byte. With `may_grow`, the header has
/// one length for any number of frames.
///
/// libsndfile's own headers will not do: it cannot write them to a pipe, and sox warns of its
/// float ones.
std::string wav_header(const FileFormat& format, Frame frames, bool may_grow = false);

}  // namespace earshot::audiofile
