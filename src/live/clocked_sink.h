#pragma once

#include <filesystem>
#include <memory>

#include "live/sink.h"
#include "live/speakers.h"

namespace earshot::live {

/// Takes frames at the pace of the clock, and writes them to a WAV file if `path` is not empty.
///
/// It replaces a file that an earlier run left, but no sound of this run. If another sink is
/// writing to `path` or has put sound in it, the file is the first free one of NAME-2.wav,
/// NAME-3.wav and so on. A run is this process or, with EARSHOT_KEEP_WAV, all the processes of an
/// `earshot launch`.
std::unique_ptr<Sink> clocked_sink(const Shape& shape, const std::filesystem::path& path);

}  // namespace earshot::live
