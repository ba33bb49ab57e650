#pragma once

#include "audiofile/decoder.h"

/// Reads what libsndfile ignores in Ogg and FLAC files: chained streams, channel layouts, loop
/// tags, and signs of truncation.
namespace earshot::audiofile {

/// One Part for each link of a chained Ogg file, which is several streams joined end to end. A
/// plain file has one link.
std::vector<Part> ogg_parts(const Bytes& file);

/// The whole FLAC file, with the loop tags and channel mask from its comments.
Part flac_part(const Bytes& file);

}  // namespace earshot::audiofile
