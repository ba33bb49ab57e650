#pragma once

#include "audiofile/decoder.h"

namespace earshot::audiofile {

/// Decodes a part of the file at `path` with libsndfile.
std::unique_ptr<Decoder> sndfile_decoder(const Part& part, const std::filesystem::path& path);

/// Throws if these cannot be the first bytes of a sound file.
void require_known_kind(const Bytes& beginning);

}  // namespace earshot::audiofile
