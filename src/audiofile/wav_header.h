#pragma once

#include <string>

#include "audiofile/format.h"
#include "math/frame.h"

namespace earshot::audiofile {

/// All the bytes before the samples of a WAV or RF64 (EBU Tech 3306) file of `frames` frames. If
/// the samples take an odd number of bytes, the caller must add one zero byte after them. With
/// `may_grow`, the header has the same length for any number of frames, so it can be rewritten in
/// place.
///
/// libsndfile's headers are not used, because it cannot write them to a pipe, and sox warns about
/// those that it writes for floats.
std::string wav_header(const FileFormat& format, Frame frames, bool may_grow = false);

}  // namespace earshot::audiofile
