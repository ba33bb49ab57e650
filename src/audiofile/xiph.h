#pragma once

#include "audiofile/decoder.h"

/// What libsndfile passes over in Ogg and FLAC files.
namespace earshot::audiofile {

/// The links of a chained Ogg file, or the one link of a plain one.
std::vector<Part> ogg_parts(const Bytes& file);

Part flac_part(const Bytes& file);

}  // namespace earshot::audiofile
