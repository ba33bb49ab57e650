#pragma once

#include "audiofile/decoder.h"

/// MP3 and its relatives, through libmpg123. libsndfile stops at the length that it guesses from
/// the first frame, or that the first Xing header gives.
namespace earshot::audiofile {

/// Whether the bytes begin with the header of a frame.
bool begins_mpeg_frame(const Bytes& bytes);

/// The files that were joined to make this one.
std::vector<Part> mpeg_parts(const Bytes& file);

std::unique_ptr<Decoder> mpeg_decoder(const Part& part);

}  // namespace earshot::audiofile
