#pragma once

#include "audiofile/decoder.h"

namespace earshot::audiofile {

/// Decodes one part of a file with libsndfile. The file's `name` matters only for the few formats
/// that have no header. `is_regular_file` says that the name is also the file's path on disk.
std::unique_ptr<Decoder> sndfile_decoder(const Part& part, const std::filesystem::path& name,
                                         bool is_regular_file);

/// Throws InputError if libsndfile does not recognise these bytes as the start of a sound file.
void require_known_kind(const Bytes& beginning);

}  // namespace earshot::audiofile
