#pragma once

#include "audiofile/decoder.h"

/// Decodes MP3 and the other MPEG audio layers with libmpg123. libsndfile is not used for them,
/// because it stops at the length that it estimates from the first frame, or that the first Xing
/// header gives. Here a "frame" is an MPEG frame: one packet of the stream.
namespace earshot::audiofile {

/// Whether the bytes begin with the header of an MPEG frame.
bool begins_mpeg_frame(const Bytes& bytes);

/// Splits a file into the MP3 files that were concatenated to make it; usually there is one.
std::vector<Part> mpeg_parts(const Bytes& file);

std::unique_ptr<Decoder> mpeg_decoder(const Part& part);

}  // namespace earshot::audiofile
