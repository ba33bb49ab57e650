#pragma once

#include <optional>

#include "audiofile/bytes.h"
#include "math/frame.h"

namespace earshot::audiofile {

struct RepairedFlac {
  Bytes bytes;
  Frame frames_silenced = 0;
};

/// A FLAC file with silence of the right length in place of each damaged stretch, as libsndfile
/// stops for good at the first one. Empty if no intact sound follows any damage, as in a file that
/// was only cut short.
std::optional<RepairedFlac> repair_flac(const Bytes& file);

}  // namespace earshot::audiofile
