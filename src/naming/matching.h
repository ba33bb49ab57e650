#pragma once

#include "naming/catalog.h"

/// Decides which of a game's files a take's sound came from.
namespace earshot::naming {

/// A span of a take's sound, and the files that it may have come from.
struct Match {
  Span span;
  /// Indices in the Catalog, in order. There are several if the audio cannot tell between them.
  std::vector<int> files{};
  bool are_copies = false;  ///< whether all of `files` hold the same samples
};

/// Matches a sound that the game loaded at once, which must be the whole of a file.
Match match_whole(const inputs::Sound& sound, const Catalog& catalog);

/// Matches a stream, which may join any pieces of any files. `joins` are the frames at which its
/// buffers end, in order. Gives the spans that match some file, in order.
std::vector<Match> match_stream(const inputs::Sound& stream, const std::vector<Frame>& joins,
                                const Catalog& catalog);

}  // namespace earshot::naming
