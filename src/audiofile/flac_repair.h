#pragma once

#include <optional>

#include "audiofile/bytes.h"
#include "math/frame.h"

namespace earshot::audiofile {

struct RepairedFlac {
  Bytes bytes;
  Frame frames_silenced = 0;  ///< the frames that silence replaces
};

/// Repairs a damaged FLAC file by replacing each damaged range with silence of the same duration,
/// because libsndfile stops decoding at the first one. Empty if no intact sound follows any damage,
/// as in a file that is only truncated.
std::optional<RepairedFlac> repair_flac(const Bytes& file);

}  // namespace earshot::audiofile
